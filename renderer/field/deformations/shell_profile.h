#pragma once

#include <memory>
#include <span>

#include "field/deformations/easing.h"
#include "field/deformations/speed_bound.h"

namespace beltrace {

/// What the shell deformations share: each sphere about the origin turns rigidly, by a rotation that depends on its
/// depth w, which is 0 at the outer radius and 1 at the inner. Below, `rate` bounds the radians turned a unit of w.
struct ShellProfile {
  double inner_radius = 0.25;
  double outer_radius = 1;
  bool smooth = false;
  std::shared_ptr<const Easing> easing{};  ///< In place of `smooth`.

  template <class T>
  T depth(const Vec3<T>& p) const {
    Vec3<T> found;
    depths<T>({&p, 1}, &found);
    return found.z;
  }
  /// Into the z of each of `out`.
  template <class T>
  void depths(std::span<const Vec3<T>> points, Vec3<T>* out) const {
    const size_t n = points.size();
    const double slope = -1 / gap(), at_centre = outer_radius / gap();
    for (size_t i = 0; i < n; ++i) out[i].z = clamp(length(points[i]) * slope + at_centre, 0.0, 1.0);
    if (smooth) {
      for (size_t i = 0; i < n; ++i) out[i].z = smoothstep(out[i].z);
    } else if (const Easing* own = easing.get()) {
      for (size_t i = 0; i < n; ++i) out[i].z = (*own)(out[i].z);
    }
  }

  double gap() const { return outer_radius - inner_radius; }

  /// `bend` bounds the second derivative in w of a turning unit vector. Easing adds rate · |s″| to bend · s′², but
  /// peaks elsewhere, so that their sum's peak is under 4 higher.
  SpeedBound speed_bound(double rate, double bend = infinity) const {
    if (easing) {
      // A parabola above the slope pays only if its top is not much higher than the slope's own.
      const bool eased = easing->parabola() < 2 * easing->steepest();
      const double centripetal = bend < infinity ? easing->greatest_sum(bend, rate) / square(gap()) : infinity;
      const double top = eased ? easing->parabola() : easing->steepest();
      return {0, rate * top / gap(), inner_radius, outer_radius, eased, centripetal};
    }
    const double steepest = smooth ? 1.5 : 1;
    const double centripetal = (bend * square(steepest) + (smooth ? 4 : 0)) / square(gap());
    return {0, rate * steepest / gap(), inner_radius, outer_radius, smooth, centripetal};
  }

  /// The shear at radius r is r times the turning rate a unit of radius.
  double lipschitz(double rate) const {
    if (easing) return shear_norm(rate * easing->greatest_moment(outer_radius, gap()) / gap());
    if (!smooth) return shear_norm(rate * outer_radius / gap());
    const double sum = outer_radius + gap();
    const double w = (sum - std::sqrt(sum * sum - 3 * gap() * outer_radius)) / (3 * gap());  // Where it peaks.
    return shear_norm(rate * (outer_radius - w * gap()) * 6 * w * (1 - w) / gap());
  }

  /// For shells that leave everything beyond the outer radius where it is.
  Bounds image(const Bounds& solid) const {
    const double reach = solid.reach();
    const Bounds stirred = Bounds::sphere(min(reach, outer_radius));
    return {min(solid.low, stirred.low), max(solid.high, stirred.high), {{}, reach}};
  }
};

}  // namespace beltrace
