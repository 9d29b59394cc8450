#pragma once

#include <string_view>

#include "math/vec.h"

namespace beltrace {

/// w + xi + yj + zk. A unit quaternion q turns p into q p q⁻¹. q and -q turn alike, but twist a belt differently.
struct Quaternion {
  double w = 1;
  Vec v{};

  /// The turn by `angle` radians about the unit `axis`. One full turn is -1.
  static Quaternion turn(double angle, const Vec& axis) {
    return {std::cos(angle / 2), axis * std::sin(angle / 2)};
  }
  /// Turns about the fixed axes, in the order named by a permutation of "xyz". `angles` is by axis, in radians.
  static Quaternion euler(const Vec& angles, std::string_view order);
  /// The turn that takes the coordinate axes to the frame's.
  static Quaternion of(const Basis<double>& frame);
  /// The least turn that takes one unit vector to another.
  static Quaternion between(const Vec& from, const Vec& to);

  friend Quaternion operator*(const Quaternion& a, const Quaternion& b) {
    return {a.w * b.w - dot(a.v, b.v), b.v * a.w + a.v * b.w + cross(a.v, b.v)};
  }
  friend Quaternion operator*(const Quaternion& a, double s) { return {a.w * s, a.v * s}; }
  friend Quaternion operator+(const Quaternion& a, const Quaternion& b) { return {a.w + b.w, a.v + b.v}; }
  friend Quaternion operator-(const Quaternion& a, const Quaternion& b) { return {a.w - b.w, a.v - b.v}; }
  friend Quaternion operator-(const Quaternion& a) { return a * -1.0; }
};

inline double dot(const Quaternion& a, const Quaternion& b) { return a.w * b.w + dot(a.v, b.v); }
inline double length(const Quaternion& q) { return std::sqrt(dot(q, q)); }
inline Quaternion normalize(const Quaternion& q) { return q * (1 / length(q)); }
inline Quaternion conjugate(const Quaternion& q) { return {q.w, -q.v}; }
inline Vec rotate(const Vec& p, const Quaternion& q) { return p + cross(q.v, cross(q.v, p) + p * q.w) * 2.0; }

/// Whichever of q and -q is nearer to `reference`.
inline Quaternion nearest_sign(const Quaternion& q, const Quaternion& reference) {
  return dot(q, reference) < -1e-12 ? -q : q;
}

/// The great-circle distance on S³, which is half the angle of the turn from one to the other.
inline double arc(const Quaternion& a, const Quaternion& b) { return 2 * std::atan2(length(a - b), length(a + b)); }

/// Axis times angle of a unit quaternion, the angle in [0, 2π].
Vec rotation_vector(const Quaternion& q);
Quaternion from_rotation_vector(const Vec& v);

/// Along the great circle, with no change of sign. `share` may lie outside [0, 1].
Quaternion slerp(const Quaternion& a, const Quaternion& b, double share);

}  // namespace beltrace
