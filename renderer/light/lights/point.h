#pragma once

#include "light/lights/arrival.h"

namespace beltrace {

struct PointLight {
  Vec position;
  Color intensity;  ///< The irradiance at unit distance.

  static constexpr Vec2<double> middle{0, 0};

  static Reach reach() { return Reach::sampled_only; }

  template <class T>
  Arrival<T> sample(const Vec3<T>& point, const Vec2<T>& /*u*/) const {
    const Vec3<T> offset = position.as<T>() - point;
    const T distance = length(offset);
    return {offset / distance, distance, along(intensity, reciprocal(square(distance))), 1.0};
  }

  template <class T>
  Arrival<T> meet(const Vec3<T>& /*point*/, const Vec3<T>& direction, const T& distance,
                  const MaskOf<T>& /*active*/) const {
    return {direction, distance, splat(T(0.0)), 1.0};
  }
};

}  // namespace beltrace
