#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// About the z axis. Sizes: the major and minor radii.
struct Torus {
  static constexpr ShapeTraits traits{.slope = Slope::smooth};

  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& sizes) {
    return sqrt(square(sqrt(square(p.x) + square(p.y)) - sizes[0]) + square(p.z)) - sizes[1];
  }
  static Bounds bounds(const Sizes<double>& sizes) {
    const double outer = sizes[0] + sizes[1];
    return Bounds::centred({outer, outer, sizes[1]}, outer);
  }
  static Vec2<double> uv(const Vec& p, const Sizes<double>& sizes) {
    return {0.5 + atan2(p.y, p.x) / (2 * pi), 0.5 + atan2(p.z, std::hypot(p.x, p.y) - sizes[0]) / (2 * pi)};
  }
};

}  // namespace beltrace
