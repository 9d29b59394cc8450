#pragma once

#include "grids/grid_file.h"

namespace beltrace {

/// How to show data of which nothing else is known.
struct FirstLook {
  enum class Side : uint8_t { above, below, both_signs };

  explicit FirstLook(const GridFile& file);

  Side side = Side::above;
  double level = 0;
  bool is_wild = false;  ///< Its values span so much that a cubic would ring.
  Vec spread;            ///< The deviation of the solid's points, along each axis.
};

}  // namespace beltrace
