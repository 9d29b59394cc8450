#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// The points near a stretch of the z axis. Sizes: the radius, and half the stretch's length.
struct Capsule {
  static constexpr ShapeTraits traits{.convex = true};

  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& sizes) {
    return length(Vec3<T>{p.x, p.y, max(abs(p.z) - sizes[1], T(0.0))}) - sizes[0];
  }
  static Bounds bounds(const Sizes<double>& sizes) {
    return Bounds::centred(splat(sizes[0]) + z_axis * sizes[1], sizes[0] + sizes[1]);
  }
};

}  // namespace beltrace
