// A shot's materials, as mesh files can hold them.
#pragma once

#include "light/material.h"
#include "mesh/formats/painter.h"

namespace beltrace {

/// Each colour of stripes or a checker gets a look of its own. Gradients and pictures become tints.
class Swatches {
 public:
  Swatches(const std::vector<Material>& materials, std::vector<Look>& looks)
      : materials_(materials), looks_(looks) {}

  /// Adds its look if that is new.
  Swatch at(uint32_t material, const Vec& rest, const VertexAttributes& attributes);
  /// Whether a triangle's corners say all that there is to its colour.
  bool is_plain(uint32_t material) const;

 private:
  const std::vector<Material>& materials_;
  std::vector<Look>& looks_;
  std::map<std::pair<uint32_t, std::array<double, 3>>, uint32_t> known_;
};

}  // namespace beltrace
