#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// Sizes: the half edges less the rounding, then the radius of the rounding.
struct Box {
  static constexpr ShapeTraits traits{.convex = true, .is_box = true};

  static Sizes<double> sizes(const Vec& edges, double round = 0) {
    return {edges.x / 2 - round, edges.y / 2 - round, edges.z / 2 - round, round};
  }
  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& sizes) {
    const auto& [x, y, z, round] = sizes;
    const Vec3<T> beyond{abs(p.x) - x, abs(p.y) - y, abs(p.z) - z};
    const T zero(0.0);
    return length(max(beyond, splat(zero))) + min(largest(beyond), zero) - round;
  }
  static Bounds bounds(const Sizes<double>& sizes) {
    const auto& [x, y, z, round] = sizes;
    return Bounds::centred(Vec{x, y, z} + splat(round), length(Vec{x, y, z}) + round);
  }
};

}  // namespace beltrace
