#pragma once

#include <array>

#include "math/quaternion.h"

namespace beltrace {

/// An affine map: the rows of its matrix, then an offset. `a * b` applies b first.
struct Transform {
  Vec3<Vec> rows{x_axis, y_axis, z_axis};
  Vec offset{};

  static Transform translation(const Vec& by) { return {.offset = by}; }
  static Transform scaling(const Vec& by) { return {{x_axis * by.x, y_axis * by.y, z_axis * by.z}}; }
  static Transform rotation(const Quaternion& q);
  /// Takes the coordinate axes to the frame's, and the origin to `origin`.
  static Transform frame(const Basis<double>& axes, const Vec& origin = {});

  template <class T>
  Vec3<T> vector(const Vec3<T>& v) const {
    return {dot(rows.x, v), dot(rows.y, v), dot(rows.z, v)};
  }
  template <class T>
  Vec3<T> point(const Vec3<T>& p) const {
    const Vec3<T> v = vector(p);
    return {v.x + offset.x, v.y + offset.y, v.z + offset.z};
  }
  /// Takes a gradient in the map's range back to its domain.
  template <class T>
  Vec3<T> pull_back(const Vec3<T>& gradient) const {
    return along(rows.x, gradient.x) + along(rows.y, gradient.y) + along(rows.z, gradient.z);
  }

  bool is_identity() const { return rows.x == x_axis && rows.y == y_axis && rows.z == z_axis && offset == Vec{}; }
  double determinant() const { return dot(rows.x, cross(rows.y, rows.z)); }
  Transform inverse() const;
  /// Each row followed by its offset.
  std::array<float, 12> as_floats() const;
  /// The most that any length grows: the largest singular value.
  double stretch() const;
  /// Whether it stretches all directions alike.
  bool is_even() const { return abs(determinant()) > std::pow(stretch(), 3) * (1 - 1e-6); }
  /// The rotation Q of a factoring Q·U with pivots, in which U's rows are about as long as the stretches.
  Transform final_turn() const;

  friend Transform operator*(const Transform& a, const Transform& b) {
    return {{b.pull_back(a.rows.x), b.pull_back(a.rows.y), b.pull_back(a.rows.z)}, a.point(b.offset)};
  }
};

}  // namespace beltrace
