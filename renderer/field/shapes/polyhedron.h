#pragma once

#include <memory>
#include <vector>
#include "field/shapes/traits.h"
#include "math/polyhedra.h"
#include "system/fingerprint.h"

namespace beltrace {

/// A solid whose faces all touch one sphere, as the greatest height above them. Sizes: the radius of that sphere.
struct Polyhedron {
  static constexpr ShapeTraits traits{.convex = true};

  struct Faces {
    std::vector<Vec> normals;
    std::vector<Vec> vertices;  ///< For a size of 1.
    Identity identity{};
  };

  std::shared_ptr<const Faces> faces;

  Fingerprint fingerprint() const { return Fingerprint::of(faces); }

  static Polyhedron regular(Platonic solid) {
    Faces faces{faces_of(solid), vertices_of(solid)};
    for (Vec& vertex : faces.vertices) vertex = vertex / inradius_of(solid);
    return {std::make_shared<const Faces>(std::move(faces))};
  }

  /// A face at a time, so that its normal stays in registers.
  template <class T>
  void distances(std::span<const Vec3<T>> points, const Sizes<double>& sizes, T* out) const {
    std::fill_n(out, points.size(), T(-infinity));
    const double radius = sizes[0];
    for (const Vec normal : faces->normals) {
      for (size_t i = 0; i < points.size(); ++i) out[i] = max(out[i], dot(normal, points[i]) - radius);
    }
  }

  Bounds bounds(const Sizes<double>& sizes) const {
    Bounds result;
    for (const Vec& vertex : faces->vertices) result.include(vertex * sizes[0]);
    return result;
  }

  Bounds sublevel(const Sizes<double>& sizes, double level) const { return bounds({sizes[0] + level}); }
};

}  // namespace beltrace
