#pragma once

#include "field/deformations/speed_bound.h"

namespace beltrace {

/// Barr's twist: each plane turns about the z axis in proportion to its z.
struct Twist {
  double rate = 0;  ///< Radians a unit.

  template <class T>
  Vec3<T> forward(const Vec3<T>& p) const {
    return Twist{-rate}.inverse(p);
  }

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const auto [sine, cosine] = sin_cos(p.z * rate);
    return {p.x * cosine + p.y * sine, p.y * cosine - p.x * sine, p.z};
  }

  SpeedBound speed_bound(const Bounds& region) const { return {.axial = abs(rate) * region.reach_from_axis()}; }
  double lipschitz(const Bounds& region) const { return shear_norm(speed_bound(region).axial); }

  static Bounds image(const Bounds& solid) {
    const double r = solid.reach_from_axis();
    return {{-r, -r, solid.low.z}, {r, r, solid.high.z}, {{}, solid.reach()}};
  }
};

}  // namespace beltrace
