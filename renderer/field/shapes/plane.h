#pragma once

#include "field/shapes/traits.h"

namespace beltrace {

/// The half space z < 0. It has no sizes.
struct Plane {
  static constexpr ShapeTraits traits{
      .convex = true, .slope = Slope::linear, .closed_form = ClosedForm::half_space};

  template <class T, class S>
  static T distance(const Vec3<T>& p, const Sizes<S>& /*sizes*/) {
    return p.z;
  }
  static Bounds bounds(const Sizes<double>& /*sizes*/) { return Bounds::everything(); }
  static Vec2<double> uv(const Vec& p, const Sizes<double>& /*sizes*/) { return {p.x, p.y}; }
};

}  // namespace beltrace
