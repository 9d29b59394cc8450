#include "batch/palette.h"

namespace beltrace {
namespace {

/// Of the picture on this input, if there is one.
Color mean_of(const Material& material, Texture::Input input) {
  const auto texture = std::ranges::find(material.textures, input, &Texture::input);
  if (texture == material.textures.end()) return splat(1.0);
  const auto& texels = std::get<Picture>(texture->pattern).bitmap->texels;
  Color sum;
  for (const auto& texel : texels) sum += texel.as<double>();
  return sum / static_cast<double>(texels.size());
}

/// With `tinted`, the vertices have the colour.
Look look_of(const Material& material, const Color& color, double opacity, bool tinted) {
  Look look{.kind = Look::Kind::matte, .color = color, .opacity = opacity, .roughness = 1};
  look.glow = material.glow * mean_of(material, Texture::Input::glow);
  const Color scales = min(mean_of(material, Texture::Input::roughness_metallic), splat(1.0));
  std::visit(
      [&]<class Kind>(const Kind& kind) {
        constexpr BsdfFlags flags = Kind::flags;
        if constexpr (requires { kind.roughness; }) {
          look.kind = flags.thin ? Look::Kind::pane : flags.transmits ? Look::Kind::glass : Look::Kind::glossy;
          look.roughness = kind.roughness * scales.y;
          look.metallic = flags.mirror && !flags.transmits ? 1 : 0;
        }
        if constexpr (requires { kind.ior; }) look.ior = kind.ior;
        if constexpr (requires { kind.absorption; }) look.absorption = kind.absorption;
        if constexpr (requires { kind.metallic; }) look.metallic = kind.metallic * scales.z;
        if constexpr (requires { kind.strength; }) {
          if (tinted) look.kind = Look::Kind::unlit;
          if (!tinted) look.glow = std::exchange(look.color, {}) * kind.strength;
        }
      },
      material.kind);
  return look;
}

/// Whether it has a texture on its colour or its opacity with one of these patterns.
template <class... Patterns>
bool shows(const Material& material) {
  return std::ranges::any_of(material.textures, [](const Texture& texture) {
    return (texture.input == Texture::Input::color || texture.input == Texture::Input::opacity) &&
           (std::holds_alternative<Patterns>(texture.pattern) || ...);
  });
}

}  // namespace

Swatch Swatches::at(const Material& own, const Vec& rest, const VertexAttributes& attributes) {
  MaterialPoint<double> here = own.plain<double>();
  const auto locate = [&](Texture::Coordinates sort) {
    return sort == Texture::Coordinates::rest ? rest : coordinates_in(attributes, sort);
  };
  own.apply_textures(here, locate, true);

  Swatch swatch;
  Color color = here.bsdf.color;
  swatch.pictured = shows<Picture>(own);
  if (shows<Picture, Gradient, Unchanged>(own)) {
    const auto* lamp = std::get_if<Emissive>(&own.kind);
    const Color shown = std::exchange(color, splat(1.0)) * (lamp != nullptr ? lamp->strength : 1);
    const double alpha = own.has_texture(Texture::Input::opacity) ? std::exchange(here.opacity, 1) : 1;
    swatch.tint = {min(shown, splat(1.0)).as<float>(), static_cast<float>(alpha)};
  }
  const auto [entry, added] = known_.try_emplace({&own, {color.x, color.y, color.z}}, looks_.size());
  if (added) looks_.push_back(look_of(own, color, here.opacity, swatch.tint.has_value()));
  swatch.look = entry->second;
  return swatch;
}

bool Swatches::is_plain(const Material& material) { return !shows<Stripes, Checker, Gradient, Picture>(material); }

}  // namespace beltrace
