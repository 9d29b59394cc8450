#pragma once

#include "field/shapes/sizes.h"
#include "math/polyhedra.h"

namespace beltrace {

/// A regular solid, as the greatest height above its faces. Sizes: the distance of the faces from the centre.
struct Polyhedron {
  static constexpr bool convex = true;
  Platonic solid = Platonic::cube;

  template <class T, class S>
  T distance(const Vec3<T>& p, const Sizes<S>& sizes) const {
    T height(-infinity);
    for (const Vec& normal : faces_of(solid)) height = max(height, dot(normal, p));
    return height - sizes[0];
  }
  Bounds bounds(const Sizes<double>& sizes) const {
    const double radius = sizes[0] / inradius_of(solid);
    Bounds result;
    for (const Vec& vertex : vertices_of(solid)) result.include(vertex * radius);
    return result;
  }
  Bounds sublevel(const Sizes<double>& sizes, double level) const { return bounds({sizes[0] + level}); }
};

}  // namespace beltrace
