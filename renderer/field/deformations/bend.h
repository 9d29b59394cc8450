#pragma once

#include "math/bounds.h"

namespace beltrace {

/// Barr's bend: between `from` and `to` the z axis curls towards y on a circle, keeping its length; beyond them it
/// runs straight on.
class Bend {
 public:
  /// `curvature` is in radians a unit. Throws InputError if the solid would pass through itself.
  Bend(double curvature, double from, double to, const Bounds& solid);

  template <class T>
  Vec3<T> forward(const Vec3<T>& p) const {
    const T bent = clamp(p.z, from_, to_);
    const auto [sine, cosine] = sin_cos(bent * curvature_);
    const T versine = square(sin_cos(bent * (curvature_ / 2)).first) * 2.0;
    return {p.x, versine * (1 / curvature_) + p.y * cosine + (p.z - bent) * sine,
            sine * (1 / curvature_) - p.y * sine + (p.z - bent) * cosine};
  }

  /// Written so that nothing cancels as the curvature goes to zero.
  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const Vec2<T> spoke = from_centre(p);
    const T angle = clamp(atan2(spoke.y, spoke.x), -half_angle_, half_angle_) + middle_;
    const auto [half_sine, half_cosine] = sin_cos(angle * 0.5);
    const T sine = half_sine * half_cosine * 2.0;
    const T versine = square(half_sine) * 2.0;
    return {p.x, versine * (1 / curvature_) + p.y * (1.0 - versine) - p.z * sine,
            (angle - sine) * (1 / curvature_) + p.y * sine + p.z * (1.0 - versine)};
  }

  /// The inverse stretches by 1/ρ, where ρ is the distance from the centre of the bend over the circle's radius.
  /// This holds outside the disc of half the solid's least ρ, and off the seam where the angle wraps round.
  double lipschitz(const Bounds& /*region*/) const { return bounded_ ? max(1, 2 / least_radius_) : infinity; }

  /// A least length for any way from `p` to the solid that meets that disc or the seam.
  template <class T>
  T detour(const Vec3<T>& p) const {
    const Vec2<T> spoke = from_centre(p);
    const T radius = sqrt(square(spoke.x) + square(spoke.y));
    const T by_seam = select(spoke.x < T(0.0), abs(spoke.y), radius) + seam_gap_;
    return min(by_seam, max(radius, T(least_radius_ / 2))) * (1 / abs(curvature_));
  }

  Bounds image(const Bounds& solid) const;
  /// The same map, which has no bound if this greater solid passes through itself.
  Bend for_blend(const Bounds& solid) const;

 private:
  /// From the centre of the bend, in units of its radius, with the middle of the arc along x.
  template <class T>
  Vec2<T> from_centre(const Vec3<T>& p) const {
    const T u = 1.0 - p.y * curvature_;
    const T v = p.z * curvature_;
    return {u * middle_cosine_ + v * middle_sine_, v * middle_cosine_ - u * middle_sine_};
  }

  double curvature_, from_, to_;
  double middle_, half_angle_, middle_sine_, middle_cosine_;
  double least_radius_;
  double seam_gap_ = 0;
  bool bounded_ = true;
};

}  // namespace beltrace
