#pragma once

#include "math/bounds.h"

namespace beltrace {

/// Bounds on the motion of a ray's undeformed image. For the unit direction d, at τ along the ray from its closest
/// approach to the origin, the speed is at most 1 + axial · |d.z|, plus rate · |τ| between the two radii. Only one
/// of `axial` and `rate` may be set.
struct SpeedBound {
  double axial = 0;
  double rate = 0;
  double inner_radius = 0;
  double outer_radius = 0;
  /// The rate is then reached only midway, and falls as a parabola to 0 at each radius. If not, the image's path
  /// has a corner at each.
  bool eased = false;
  /// Between the radii, the acceleration is at most 2 · rate + centripetal · τ² / r.
  double centripetal = infinity;
};

/// The norm of a rotation times the simple shear of amount k, and of its inverse.
inline double shear_norm(double k) { return (k + std::sqrt(k * k + 4)) / 2; }

}  // namespace beltrace
