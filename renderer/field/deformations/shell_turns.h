#pragma once

#include <optional>
#include <tuple>

#include "field/deformations/shell_profile.h"

namespace beltrace {

/// The belt trick, the unfurling and the endless spin: D(p) = R(a·w, u) R(b·w, v) p.
struct ShellTurns {
  struct Turn {
    Vec axis;
    double angle = 0;  ///< At the inner radius, in radians.
  };

  ShellProfile profile;
  Turn second;  ///< About an axis in the plane of z and x if the first is about z,
  Turn first;   ///< or in that of x and y if it is about x.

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
    Vec3<T> result, spare;
    inverse<T>({&p, 1}, &result, &spare);
    return result;
  }

  /// In several passes, because the whole is one chain of dependent steps too long for the processor to overlap.
  /// `spare` has room for as many points.
  template <class T>
  [[gnu::flatten]] void inverse(std::span<const Vec3<T>> points, Vec3<T>* out, Vec3<T>* spare) const {
    const size_t n = points.size();
    const auto find_turns = [&](double angle) {
      for (size_t i = 0; i < n; ++i) std::tie(spare[i].x, spare[i].y) = sin_cos(spare[i].z * -angle);
    };
    profile.depths(points, spare);
    find_turns(second.angle);

    // In axes where v is z and u has no y, each turn moves only two coordinates.
    const bool about_x = first.axis.x != 0;
    const auto [x, y, z] = axes_from<T>(about_x ? 1 : 0);
    const double ux = about_x ? second.axis.y : second.axis.x;
    const double uz = dot(second.axis, first.axis);
    for (size_t i = 0; i < n; ++i) {
      const Vec3<T> p{points[i].*x, points[i].*y, points[i].*z};
      const T sine = spare[i].x, cosine = spare[i].y;
      const T across = p.x * uz - p.z * ux;
      const T shift = across * (cosine - 1.0) - p.y * sine;
      out[i].*x = p.x + shift * uz;
      out[i].*y = p.y * cosine + across * sine;
      out[i].*z = p.z - shift * ux;
    }
    if (first.angle == 0) return;
    if (abs(first.angle) != abs(second.angle)) find_turns(first.angle);
    const auto [from, to] = first.angle == -second.angle ? std::pair(y, x) : std::pair(x, y);
    for (size_t i = 0; i < n; ++i) {
      const T a = out[i].*from, b = out[i].*to, sine = spare[i].x, cosine = spare[i].y;
      out[i].*from = a * cosine - b * sine;
      out[i].*to = b * cosine + a * sine;
    }
  }

  /// The same at every depth, because turning about u keeps v's angle to u.
  double rate() const { return length(second.axis * second.angle + first.axis * first.angle); }
  SpeedBound speed_bound(const Bounds& /*region*/) const {
    return profile.speed_bound(
        rate(), square(rate()) + length(cross(second.axis * second.angle, first.axis * first.angle)));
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
