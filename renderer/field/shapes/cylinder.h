#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// About the z axis. Sizes: the radius and the half height, each less the rounding; then the rounding.
struct Cylinder {
  static constexpr ShapeTraits traits{.convex = true};

  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& sizes) {
    const T radial = sqrt(square(p.x) + square(p.y)) - sizes[0];
    const T axial = abs(p.z) - sizes[1];
    const T zero(0.0);
    return sqrt(square(max(radial, zero)) + square(max(axial, zero))) + min(max(radial, axial), zero) - sizes[2];
  }
  static Bounds bounds(const Sizes<double>& sizes) {
    return Bounds::centred(Vec{sizes[0], sizes[0], sizes[1]} + splat(sizes[2]),
                           std::hypot(sizes[0], sizes[1]) + sizes[2]);
  }
  static Vec2<double> uv(const Vec& p, const Sizes<double>& sizes) {
    return {0.5 + atan2(p.y, p.x) / (2 * pi), 0.5 + 0.5 * p.z / (sizes[1] + sizes[2])};
  }
};

}  // namespace beltrace
