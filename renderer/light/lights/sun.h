#pragma once

#include "light/lights/arrival.h"

namespace beltrace {

/// A distant disc of even radiance.
struct Sun {
  Vec from;            ///< A unit vector.
  Color irradiance;    ///< On a surface that faces it.
  double versine = 0;  ///< 1 - cos of its angular radius.

  static constexpr Vec2<double> middle{0, 0};

  Reach reach() const { return versine > 1e-8 ? Reach::both : Reach::sampled_only; }

  template <class T>
  Arrival<T> sample(const Vec3<T>& /*point*/, const Vec2<T>& u) const {
    if (reach() == Reach::sampled_only) return {from.as<T>(), sky_distance, irradiance.as<T>(), 1.0};
    const Basis<double> frame = Basis<double>::around(from);
    const Vec3<T> local = sample_cap(u, T(versine));
    return disc(along(frame.x, local.x) + along(frame.y, local.y) + along(frame.z, local.z), T(1.0));
  }

  template <class T>
  Arrival<T> meet(const Vec3<T>& /*point*/, const Vec3<T>& direction, const T& distance,
                  const MaskOf<T>& /*active*/) const {
    const auto inside = length_squared(direction - from.as<T>()) <= 2 * versine && distance >= sky_distance;
    return disc(direction, select(inside, T(1.0), T(0.0)));
  }

 private:
  template <class T>
  Arrival<T> disc(const Vec3<T>& direction, const T& share) const {
    return {direction, sky_distance, along(irradiance / (pi * versine * (2 - versine)), share),
            1 / (2 * pi * versine)};
  }
};

}  // namespace beltrace
