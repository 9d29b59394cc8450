#pragma once

#include <memory>

#include "field/meshes/oriented_triangles.h"
#include "math/dual.h"
#include "system/fingerprint.h"

namespace beltrace {

struct Mesh;

/// The triangles of some meshes as a solid: where their winding number is not 0; or if they are open, where they
/// are, so that their distance has no sign.
class SolidMesh {
 public:
  struct Piece {
    std::shared_ptr<const Mesh> mesh;
    Transform to_solid;
    uint32_t first;  ///< The solid's number for its first triangle.
    uint32_t paint;  ///< Which of the pieces that were given it looks like.
  };

  struct Nearest {
    Dual<double> distance;
    TriangleTree::Foot foot{};
    bool is_exact = false;  ///< If not, there is no foot, and the gradient means nothing.
  };

  /// `normals` has three for each triangle, or none if all are flat.
  SolidMesh(std::vector<Piece> pieces, OrientedTriangles triangles, std::vector<Vec3<float>> normals,
            bool is_closed);

  /// Beyond `level`, the distance may be understated, though not to below that.
  Nearest nearest(const Vec& p, double level) const;
  bool contains(const Vec& p) const;
  /// A gradient of the distance, turned as the mesh's shading turns the normal there.
  Vec smoothed(const Nearest& nearest) const;

  const std::vector<Piece>& pieces() const { return pieces_; }
  size_t piece_of(uint32_t triangle) const;
  const OrientedTriangles& triangles() const { return triangles_; }
  const Bounds& bounds() const { return bounds_; }
  bool is_smooth() const { return !normals_.empty(); }
  /// Twice its volume over its area, which is the thickness of a plate.
  double thinnest() const { return thinnest_; }

  Identity identity{};

 private:
  struct Voxel {
    float clearance = 0;  ///< From any point of it to the triangles.
    int winding = 0;      ///< At its centre.
  };

  void measure_clearances(const Vec3<int>& low, int width);
  void count_windings();
  Vec centre_of(const Vec3<int>& place) const { return origin_ + (place.as<double>() + splat(0.5)) * step_; }
  size_t index_of(const Vec3<int>& place) const { return place.x + count_.x * (place.y + count_.y * place.z); }
  /// The nearest.
  Vec3<int> voxel_at(const Vec& p) const;

  std::vector<Piece> pieces_;
  OrientedTriangles triangles_;
  std::vector<Vec3<float>> normals_;
  bool is_closed_;
  Bounds bounds_;
  double thinnest_ = infinity;
  Vec origin_;
  double step_ = 0;
  Vec3<int> count_;
  std::vector<Voxel> voxels_;
};

}  // namespace beltrace
