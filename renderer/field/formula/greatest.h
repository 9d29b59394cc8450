// The greatest value of a function in a region, by branch and bound.
#pragma once

#include <functional>

#include "math/bounds.h"
#include "math/interval.h"

namespace beltrace {

struct Greatest {
  double bound = 0;  ///< Infinite if there is a pole.
  /// If not, the function has places like 0/0, where ranges say nothing. Samples round them stayed finite.
  bool proved = true;
};

/// `range` bounds the function over a box, and given a box of no size it is the function's value. The bound is
/// within a few hundredths of the truth, unless that would take over a few thousand calls.
Greatest greatest(const std::function<Interval(const Vec3<Interval>&)>& range, const Bounds& region);

}  // namespace beltrace
