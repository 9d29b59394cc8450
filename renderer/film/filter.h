// The pixel filter. Drawing samples in proportion to it keeps each to one pixel.
#pragma once

#include "light/sampling.h"
#include "light/settings.h"

namespace beltrace {

inline constexpr double filter_sigma = 0.42;

/// The farthest that a sample is from its pixel's centre.
inline double filter_reach(Filter filter) { return filter == Filter::box ? 0.71 : 3.01 * filter_sigma; }

/// From a pixel's centre. Squares about the middle of `u` go to circles (Shirley and Chiu, 1997), so an edge in the
/// picture stays short in the square, and cuts few of the strata.
template <class T>
Vec2<T> filter_offset(Filter filter, const Vec2<T>& u) {
  const T x = u.x - 0.5;
  const T y = u.y - 0.5;
  if (filter == Filter::box) return {x, y};
  constexpr double within_three_sigma = 0.9889;
  const auto wide = abs(x) > abs(y);
  const T major = select(wide, x, y);
  const T lean = select(wide, y, x) / (major + 1e-30) * 0.125;
  const T radius = sqrt(max(log(1.0 - square(major) * (4 * within_three_sigma)) * -2.0, T(0.0))) * filter_sigma;
  return on_circle(radius * sign(major), select(wide, lean, 0.25 - lean));
}

}  // namespace beltrace
