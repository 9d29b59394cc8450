// The table of materials. To add one, write its header, name it here, and give it keys in scene/types/.
#pragma once

#include <optional>
#include <variant>

#include "light/maps.h"
#include "light/materials/alloy.h"
#include "light/materials/diffuse.h"
#include "light/materials/emissive.h"
#include "light/materials/facet_albedo.h"
#include "light/materials/glass.h"
#include "light/materials/metal.h"
#include "light/materials/plastic.h"
#include "light/texture.h"

namespace beltrace {

struct Material {
  using Kind = std::variant<Diffuse, Plastic, Metal, Glass, Emissive, Alloy>;

  Kind kind;
  Color color{0.8, 0.8, 0.8};
  std::optional<Texture> texture{};  ///< In place of the colour.
  double roughness = 0;
  double ior = 1.5;
  double emission = 0;  ///< Radiance, as a multiple of the colour.
  double opacity = 1;
  bool thin = false;                   ///< Of glass: a pane, which bends no ray and lets shadow rays through.
  bool catcher = false;                ///< The camera sees the background here, darkened by shadows.
  std::shared_ptr<const Maps> maps{};  ///< Only on a mesh, in place of the colour, the opacity and the roughness.
  std::shared_ptr<const FacetAlbedo> facet_albedo{};                ///< Of rough metal or glass.
  std::vector<std::shared_ptr<const FacetAlbedo>> alloy_albedos{};  ///< For even steps of roughness, from 0 to 1.

  /// Works out what shading needs, which a mere check of the scene does not.
  void prepare() {
    if (thin || std::holds_alternative<Metal>(kind)) {
      facet_albedo = FacetAlbedo::of_metal(roughness);
    } else if (std::holds_alternative<Glass>(kind)) {
      facet_albedo = FacetAlbedo::of_glass(roughness, ior);
    } else if (std::holds_alternative<Alloy>(kind)) {
      alloy_albedos.resize(17);
      for (size_t i = 0; i < alloy_albedos.size(); ++i) alloy_albedos[i] = FacetAlbedo::of_metal(i / 16.0);
    }
  }
  double alloy_makeup(double local_roughness, double cosine) const {
    const double place = clamp(local_roughness * 16, 0, 15.999);
    const auto at = [&](size_t i) { return alloy_albedos[i] ? alloy_albedos[i]->at(cosine, false) : 1; };
    return 1 / mix(at(to_index(place)), at(to_index(place) + 1), place - floor(place));
  }
  bool glows() const { return emission > 0 || (maps && largest(maps->factors.glow) > 0); }
  /// Whether rays may go straight through.
  bool is_veil() const { return opacity < 1 || thin || (maps && maps->has_alpha); }
  bool is_invisible() const { return opacity == 0 && !(thin && (texture || !(color == splat(1.0)))); }
};

}  // namespace beltrace
