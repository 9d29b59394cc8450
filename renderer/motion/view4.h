// From four dimensions to three, as Meshview does it. A point (x, y, z, w) is the quaternion w + xi + yj + zk.
#pragma once

#include <array>
#include <utility>

#include "math/quaternion.h"
#include "system/fingerprint.h"

namespace beltrace {

/// By axis: x, y, z and w are 0 to 3.
inline double coordinate(const Quaternion& p, int axis) { return axis < 3 ? p.v[axis] : p.w; }
inline Quaternion axis4(int axis) {
  const auto along = [&](int i) { return axis == i ? 1.0 : 0.0; };
  return {along(3), {along(0), along(1), along(2)}};
}

/// A linear map of four dimensions that keeps lengths. `a * b` applies b first.
struct Turn4 {
  std::array<Quaternion, 4> columns{axis4(0), axis4(1), axis4(2), axis4(3)};

  /// A right angle takes the axis `from` to the axis `to`.
  static Turn4 in_plane(int from, int to, double angle);
  /// q goes to left · q · right.
  static Turn4 between(const Quaternion& left, const Quaternion& right);
  /// Puts this axis last, and keeps the others in their order.
  static Turn4 dropping(int axis);

  Quaternion operator()(const Quaternion& p) const {
    return columns[0] * p.v.x + columns[1] * p.v.y + columns[2] * p.v.z + columns[3] * p.w;
  }
  Turn4 inverse() const;
  /// The left and the right factor of a map that does not mirror.
  std::pair<Quaternion, Quaternion> factors() const;

  friend Turn4 operator*(const Turn4& a, Turn4 b) {
    for (Quaternion& column : b.columns) column = a(column);
    return b;
  }
};

/// An oriented piece of a plane in four dimensions: the wedge product of two vectors in it.
struct Bivector {
  Vec area{};  ///< Its yz, zx and xy parts.
  Vec lean{};  ///< Its wx, wy and wz parts.

  friend Bivector operator+(const Bivector& a, const Bivector& b) { return {a.area + b.area, a.lean + b.lean}; }
  friend Bivector operator*(const Bivector& a, double s) { return {a.area * s, a.lean * s}; }
};

inline Bivector cross(const Quaternion& a, const Quaternion& b) { return {cross(a.v, b.v), b.v * a.w - a.v * b.w}; }
inline double dot(const Bivector& a, const Bivector& b) { return dot(a.area, b.area) + dot(a.lean, b.lean); }
inline double length(const Bivector& a) { return std::sqrt(dot(a, a)); }

/// The functions take what `turn` has been applied to, so that w is the depth.
struct View4 {
  Turn4 turn{};
  bool perspective = false;
  double eye = 1;
  double focal = 1;
  double deepest = infinity;  ///< What has a greater depth is cut off.

  /// With the cut just short of the eye.
  static View4 from_eye(const Turn4& turn, double eye, double focal) {
    return {turn, true, eye, focal, 0.99 * eye};
  }

  Fingerprint fingerprint() const { return Fingerprint::of(turn, perspective, eye, focal, deepest); }

  bool shows(const Quaternion& p) const { return p.w <= deepest; }
  /// Where the line from a point that shows to one that does not is cut, as a share of the way.
  double cut_between(const Quaternion& shown, const Quaternion& hidden) const {
    return (deepest - shown.w) / (hidden.w - shown.w);
  }
  Vec point(const Quaternion& p) const { return perspective ? p.v * (focal / (eye - p.w)) : p.v; }
  /// The direction that a step from p has in the picture. Only its direction means anything.
  Vec direction(const Quaternion& p, const Quaternion& step) const { return step.v + spread(p) * step.w; }
  /// Likewise, the normal that a plane through p has.
  Vec normal(const Quaternion& p, const Bivector& plane) const { return plane.area + cross(spread(p), plane.lean); }

 private:
  Vec spread(const Quaternion& p) const { return perspective ? p.v / (eye - p.w) : Vec(); }
};

}  // namespace beltrace
