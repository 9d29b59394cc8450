// The table of materials. To add one, write its header as bsdf.h says, name it here, and give it keys in
// scene/types/.
#pragma once

#include <algorithm>
#include <optional>
#include <variant>

#include "light/materials/alloy.h"
#include "light/materials/diffuse.h"
#include "light/materials/emissive.h"
#include "light/materials/glass.h"
#include "light/materials/thin_glass.h"
#include "light/texture.h"
#include "system/fingerprint.h"

namespace beltrace {

/// A kind, with what all kinds have.
struct Material {
  using Kind = std::variant<Diffuse, ShadowCatcher, Plastic, Metal, Glass, ThinGlass, Emissive, Alloy>;

  Kind kind;
  Color color{0.8, 0.8, 0.8};
  double opacity = 1;
  Color glow{};  ///< The radiance that it gives beside what it reflects.
  std::vector<Texture> textures{};
  std::optional<double> cutoff{};  ///< Where textures leave less opacity than this it is 0, and elsewhere 1.
  Identity identity{};

  BsdfFlags flags() const {
    return std::visit([](const auto& own) { return own.flags; }, kind);
  }
  bool has_texture(Texture::Input input) const { return std::ranges::count(textures, input, &Texture::input) > 0; }
  bool glows() const {
    const auto* lamp = std::get_if<Emissive>(&kind);
    return lamp != nullptr ? lamp->strength > 0 : largest(glow) > 0;
  }
  Color absorption() const {
    const auto* glass = std::get_if<Glass>(&kind);
    return glass != nullptr ? glass->absorption : Color();
  }
  /// Whether rays may go straight through.
  bool is_veil() const { return opacity < 1 || flags().thin || has_texture(Texture::Input::opacity); }
  bool is_invisible() const {
    return opacity == 0 && cutoff != 0.0 &&
           !(flags().thin && (has_texture(Texture::Input::color) || !(color == splat(1.0))));
  }

  /// Before its textures and its kind are applied.
  template <class T>
  MaterialPoint<T> plain() const {
    return {{color.as<T>()}, glow.as<T>(), T(opacity)};
  }

  /// `locate` gives the point's Texture::Coordinates of each sort.
  template <class T, class Locate>
  void apply_textures(MaterialPoint<T>& point, const Locate& locate, const MaskOf<T>& active) const {
    for (const Texture& texture : textures) {
      const Vec3<T> place = locate(texture.coordinates);
      const Vec3<T> value =
          std::visit([&](const auto& pattern) { return pattern.at(place, active); }, texture.pattern);
      switch (texture.input) {
        case Texture::Input::color: point.bsdf.color = point.bsdf.color * value; break;
        case Texture::Input::glow: point.emission = point.emission * value; break;
        case Texture::Input::opacity: point.opacity = point.opacity * value.y; break;
        case Texture::Input::roughness_metallic:
          point.roughness_scale = min(value.y, T(1.0));
          point.metallic_scale = min(value.z, T(1.0));
      }
    }
    point.opacity = cutoff ? select(point.opacity < *cutoff, T(0.0), T(1.0)) : clamp(point.opacity, 0.0, 1.0);
  }
};

}  // namespace beltrace
