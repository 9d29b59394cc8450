#pragma once

#include "light/lights/arrival.h"

namespace beltrace {

/// A rectangle that shines from one face. The camera does not see it, and it casts no shadow.
struct RectLight {
  Vec centre;
  Basis<double> axes;  ///< It shines along z.
  Vec2<double> size;
  Color radiance;

  static constexpr Vec2<double> middle{0.5, 0.5};

  static Reach reach() { return Reach::both; }

  template <class T>
  Arrival<T> sample(const Vec3<T>& point, const Vec2<T>& u) const {
    const Vec3<T> offset =
        centre.as<T>() - point + along(axes.x * size.x, u.x - 0.5) + along(axes.y * size.y, u.y - 0.5);
    const T distance = length(offset);
    return arrival(offset / distance, distance, distance > 0.0);
  }

  template <class T>
  Arrival<T> meet(const Vec3<T>& point, const Vec3<T>& direction, const T& distance,
                  const MaskOf<T>& /*active*/) const {
    const Vec3<T> start = point - centre.as<T>();
    const T t = -dot(axes.z, start) / dot(axes.z, direction);
    const Vec3<T> p = start + direction * t;
    return arrival(
        direction, t,
        t > 0.0 && t < distance && abs(dot(axes.x, p)) <= size.x / 2 && abs(dot(axes.y, p)) <= size.y / 2);
  }

 private:
  template <class T>
  Arrival<T> arrival(const Vec3<T>& direction, const T& distance, const MaskOf<T>& on_it) const {
    const T cosine = -dot(axes.z, direction);
    const auto lit = on_it && cosine > 0.0;
    return {direction, distance, select(lit, radiance.as<T>(), splat(T(0.0))),
            select(lit, square(distance) / (cosine * (size.x * size.y)), T(1.0))};
  }
};

}  // namespace beltrace
