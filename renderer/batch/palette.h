// A shot's materials, as mesh files can hold them.
#pragma once

#include "light/material.h"
#include "mesh/formats/painter.h"

namespace beltrace {

/// Each colour of stripes or a checker gets a look of its own. Gradients and pictures become tints.
class Swatches {
 public:
  explicit Swatches(std::vector<Look>& looks) : looks_(looks) {}

  /// Adds its look if that is new.
  Swatch at(const Material& own, const Vec& rest, const VertexAttributes& attributes);
  /// Whether a triangle's corners say all that there is to its colour.
  static bool is_plain(const Material& material);

 private:
  std::vector<Look>& looks_;
  std::map<std::pair<const Material*, std::array<double, 3>>, uint32_t> known_;
};

}  // namespace beltrace
