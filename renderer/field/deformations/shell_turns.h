#pragma once

#include <optional>

#include "field/deformations/shell_profile.h"

namespace beltrace {

/// The belt trick, the unfurling and the endless spin: D(p) = R(a·w, u) R(b·w, v) p.
struct ShellTurns {
  struct Turn {
    Vec axis;
    double angle = 0;  ///< At the inner radius, in radians.
  };

  ShellProfile profile;
  Turn second;
  Turn first;

  static ShellTurns belt_trick(const ShellProfile& profile, double t) { return unfurl(profile, 0, t); }
  /// Hart, Francis and Kauffman's equation (11), with the second factor turning by s·θ as their text means.
  static ShellTurns unfurl(const ShellProfile& profile, double s, double t) {
    return {profile, {{std::sin(pi * t), 0, std::cos(pi * t)}, 2 * pi}, {z_axis, 2 * pi * s}};
  }
  static ShellTurns spin(const ShellProfile& profile, double angle) {
    return {profile, {{std::cos(angle / 2), std::sin(angle / 2), 0}, pi}, {x_axis, -pi}};
  }

  Quaternion rotation(double w) const {
    return Quaternion::turn(second.angle * w, second.axis) * Quaternion::turn(first.angle * w, first.axis);
  }
  Vec forward(const Vec& p) const { return rotate(p, rotation(profile.depth(p))); }

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const T w = profile.depth(p);
    const auto [sine, cosine] = outer_turn(w);
    return inverse_at(p, w, sine, cosine);
  }

  /// The steps of inverse(), for a caller that takes a batch through each in turn.
  template <class T>
  std::pair<T, T> outer_turn(const T& w) const {
    return sin_cos(w * -second.angle);
  }
  template <class T>
  Vec3<T> inverse_at(const Vec3<T>& p, const T& w, T sine, T cosine) const {
    const Vec3<T> half_undone = rotate(p, second.axis, sine, cosine);
    if (first.angle == 0) return half_undone;
    if (first.angle == -second.angle) sine = -sine;
    if (abs(first.angle) != abs(second.angle)) std::tie(sine, cosine) = sin_cos(w * -first.angle);
    return rotate(half_undone, first.axis, sine, cosine);
  }

  /// The same at every depth, because turning about u keeps v's angle to u.
  double rate() const { return length(second.axis * second.angle + first.axis * first.angle); }
  Pace pace(const Bounds& /*region*/) const {
    return profile.pace(rate(),
                        square(rate()) + length(cross(second.axis * second.angle, first.axis * first.angle)));
  }
  double lipschitz(const Bounds& /*region*/) const { return profile.lipschitz(rate()); }
  Bounds image(const Bounds& solid) const { return profile.image(solid); }

  /// Their equation (32), as printed, for the deformations that it was derived for.
  std::optional<double> printed_bound() const {
    if (profile.smooth || profile.easing || second.angle != 2 * pi || abs(first.angle) > 2 * pi)
      return std::nullopt;
    return std::sqrt(1 + 16 * pi * pi / square(1 - profile.inner_radius / profile.outer_radius));
  }
};

}  // namespace beltrace
