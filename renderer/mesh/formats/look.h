// A material, as mesh files describe one.
#pragma once

#include <optional>

#include "mesh/vertex_attributes.h"
#include "system/files.h"

namespace beltrace {

struct TextureMap {
  Blob picture;
  UvMapping mapping{};
};

/// glTF's model, which holds those of the other formats. Maps and the vertices' tints multiply the numbers.
struct Look {
  enum class Kind : uint8_t { glossy, matte, glass, pane, unlit };

  Kind kind = Kind::glossy;
  Color color{1, 1, 1};
  double opacity = 1;
  std::optional<double> cutoff{};  ///< Opacity below this counts as 0, and any other as 1.
  double roughness = 0.32;         ///< That of a plain colour.
  double metallic = 0;
  double ior = 1.5;
  Color absorption{};  ///< Of glass, in a unit of length.
  bool one_sided = false;
  Color glow{};
  std::optional<TextureMap> color_map{};
  std::optional<TextureMap> opacity_map{};  ///< Its alpha.
  bool opacity_may_be_grey = false;         ///< If that picture has no alpha, its level serves.
  std::optional<TextureMap> finish_map{};   ///< Roughness in green, and metal in blue.
  std::optional<TextureMap> glow_map{};
};

/// Beer's law: white light is `color` after this distance.
inline Color absorption_for(const Color& color, double distance) {
  const auto [r, g, b] = max(color, splat(1e-12));
  return Color{std::log(r), std::log(g), std::log(b)} / -distance;
}

}  // namespace beltrace
