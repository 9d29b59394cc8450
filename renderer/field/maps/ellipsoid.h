#pragma once

#include "math/vec.h"

namespace beltrace {

/// About the origin. It reaches √(uᵀQu) along u, for a symmetric matrix Q. The default is a point.
template <class T>
struct Ellipsoid {
  Vec3<T> diagonal{};
  Vec3<T> across{};  ///< yz, zx and xy.

  /// Along each axis.
  Vec3<T> reach() const { return {sqrt(abs(diagonal.x)), sqrt(abs(diagonal.y)), sqrt(abs(diagonal.z))}; }

  /// Its image under the matrix with these rows.
  Ellipsoid times(const Vec3<Vec3<T>>& rows) const {
    const auto times_q = [&](const Vec3<T>& v) {
      return diagonal * v + Vec3<T>{across.z * v.y + across.y * v.z, across.z * v.x + across.x * v.z,
                                    across.y * v.x + across.x * v.y};
    };
    const Vec3<T> x = times_q(rows.x), y = times_q(rows.y), z = times_q(rows.z);
    return {{dot(rows.x, x), dot(rows.y, y), dot(rows.z, z)}, {dot(rows.y, z), dot(rows.z, x), dot(rows.x, y)}};
  }

  /// One that holds its sum with a box, and has the least trace.
  Ellipsoid plus_box(const Vec3<T>& half) const {
    const T own = sqrt(abs(diagonal.x + diagonal.y + diagonal.z));
    const T both = own + half.x + half.y + half.z;
    const T growth = both / max(T(1e-30), own);
    return {diagonal * growth + half * both, across * growth};
  }
};

}  // namespace beltrace
