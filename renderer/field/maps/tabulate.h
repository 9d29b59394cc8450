#pragma once

#include "field/maps/mapping.h"

namespace beltrace {

/// On all threads.
std::vector<Vec> images_of(std::vector<Vec> points, const Mapping& mapping);

/// So many of the points, spread over the list.
std::vector<Vec> some_of(const std::vector<Vec>& points, size_t count);

/// Where two lists are farthest apart. The distance is infinite if either has no number there.
struct WidestGap {
  WidestGap(const std::vector<Vec>& a, const std::vector<Vec>& b);

  size_t index = 0;
  double distance = 0;
};

/// A mapping of many steps as one table over a box, within `allowed` of itself at all the points. Nothing if the
/// table would be too large, as it is for a mapping with creases.
std::optional<Mapping> tabulate(const Mapping& mapping, const Bounds& box, const std::vector<Vec>& points,
                                double allowed);

}  // namespace beltrace
