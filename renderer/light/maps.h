// What a mesh file's material has beyond a scene's: pictures and vertices' tints that multiply its numbers.
#pragma once

#include <memory>
#include <optional>

#include "light/bitmap.h"
#include "mesh/spot.h"

namespace beltrace {

struct Map {
  std::shared_ptr<const Bitmap> bitmap;
  Mapping mapping;

  Tint at(const Spot& spot) const;
};

/// A material's numbers at one point.
struct Factors {
  Color color{1, 1, 1};
  Color glow{};  ///< Radiance.
  double opacity = 1;
  double roughness = 1;
  double metallic = 0;
};

struct Maps {
  Factors factors;  ///< Before they are multiplied.
  std::optional<Map> color{};
  std::optional<Map> glow{};
  std::optional<Map> opacity{};    ///< Its alpha, or its level if it has none.
  std::optional<Map> finish{};     ///< Roughness in green, and metal in blue.
  std::optional<double> cutoff{};  ///< Opacity below this counts as 0, and any other as 1.
  bool has_alpha = false;          ///< Somewhere it is not opaque.

  Factors at(const Spot& spot) const;
};

}  // namespace beltrace
