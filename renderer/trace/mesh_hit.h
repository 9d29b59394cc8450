// What a ray has hit of a mesh.
#pragma once

#include <memory>

#include "mesh/mesh.h"
#include "trace/rays.h"

namespace beltrace {

/// In the mesh's own space.
struct MeshHit {
  /// What a hit's primitive is, by its top two bits. Each is a geometry of its own to Embree.
  enum Part : uint8_t { triangle_or_link, cap, knuckle, parts };  ///< A cap's number is 2 · strand + end.
  static constexpr uint32_t part_shift = 30;

  Vec position;
  Vec normal, shading_normal;  ///< Of any length, and perhaps none.
  std::array<Vec, 3> corners;  ///< What it was worked out from, and so what its rounding goes with.
  double blur = 0;             ///< How much further from the surface Embree may find it.
};

/// At the barycentric coordinates (1 - u - v, u, v).
MeshHit triangle_hit(const Mesh& mesh, uint32_t triangle, float u, float v);
Vec rest_point(const Mesh& mesh, uint32_t triangle, float u, float v);

/// The point of the primitive that is nearest to `near`. It sets the attributes, if any are given.
MeshHit strand_hit(const Mesh& mesh, uint32_t primitive, const Vec& near, VertexAttributes* attributes);

/// A mesh in the world, with the world's numbers for its materials.
struct MeshLook {
  /// If the mesh bounds a solid, `entry` is positive for a ray that enters that, and negative for one that leaves.
  /// Otherwise it is 0.
  void describe(const Rays& rays, size_t ray, double entry, Surfaces& surfaces) const;

  std::shared_ptr<const Mesh> mesh;
  Transform to_world;
  uint32_t front, back;
  bool textured;
  Transform to_local = to_world.inverse();
};

}  // namespace beltrace
