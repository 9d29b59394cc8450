#pragma once

#include "light/lights/arrival.h"

namespace beltrace {

/// A sky whose radiance is linear in height, from the horizon up and from the horizon down. It varies so little
/// that a material's own samples find it best.
struct Sky {
  Color zenith, horizon, ground;

  static Reach reach() { return Reach::met_only; }

  template <class T>
  Arrival<T> sample(const Vec3<T>& point, const Vec2<T>& u) const {
    return meet(point, sample_cap(u, T(2.0)), T(sky_distance), u.x >= 0.0);
  }

  template <class T>
  Arrival<T> meet(const Vec3<T>& /*point*/, const Vec3<T>& direction, const T& distance,
                  const MaskOf<T>& /*active*/) const {
    const Vec3<T> pole = select(direction.y > 0.0, zenith.as<T>(), ground.as<T>());
    const Vec3<T> radiance = mix(horizon.as<T>(), pole, abs(direction.y));
    return {direction, sky_distance, select(distance >= sky_distance, radiance, splat(T(0.0))), 1 / (4 * pi)};
  }
};

}  // namespace beltrace
