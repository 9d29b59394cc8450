// The table of materials. To add one, write its header, name it here, and give it keys in scene/types/.
#pragma once

#include <optional>
#include <variant>

#include "light/materials/diffuse.h"
#include "light/materials/emissive.h"
#include "light/materials/facet_albedo.h"
#include "light/materials/glass.h"
#include "light/materials/metal.h"
#include "light/materials/plastic.h"
#include "light/texture.h"

namespace beltrace {

struct Material {
  using Kind = std::variant<Diffuse, Plastic, Metal, Glass, Emissive>;

  Kind kind;
  Color color{0.8, 0.8, 0.8};
  std::optional<Texture> texture{};  ///< In place of the colour.
  double roughness = 0;
  double ior = 1.5;
  double emission = 0;  ///< Radiance, as a multiple of the colour.
  double opacity = 1;
  bool thin = false;     ///< Of glass: a pane, which bends no ray and lets shadow rays through.
  bool catcher = false;  ///< The camera sees the background here, darkened by shadows.
  std::shared_ptr<const FacetAlbedo> facet_albedo{};  ///< Of rough metal or glass.

  /// Works out what shading needs, which a mere check of the scene does not.
  void prepare() {
    if (thin || std::holds_alternative<Metal>(kind)) {
      facet_albedo = FacetAlbedo::of_metal(roughness);
    } else if (std::holds_alternative<Glass>(kind)) {
      facet_albedo = FacetAlbedo::of_glass(roughness, ior);
    }
  }
  /// Whether rays may go straight through.
  bool is_veil() const { return opacity < 1 || thin; }
  bool is_invisible() const { return opacity == 0 && !(thin && (texture || !(color == splat(1.0)))); }
};

}  // namespace beltrace
