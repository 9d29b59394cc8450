#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// Sizes: the radius.
struct Sphere {
  static constexpr ShapeTraits traits{.convex = true, .closed_form = ClosedForm::ball};

  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& sizes) {
    return length(p) - sizes[0];
  }
  static Bounds bounds(const Sizes<double>& sizes) { return Bounds::sphere(sizes[0]); }
  /// Longitude and latitude, with the poles on y.
  static Vec2<double> uv(const Vec& p, const Sizes<double>& /*sizes*/) {
    return {0.5 + atan2(p.x, p.z) / (2 * pi), 0.5 + atan2(p.y, std::hypot(p.x, p.z)) / pi};
  }
};

}  // namespace beltrace
