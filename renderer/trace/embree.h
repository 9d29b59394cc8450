// All that the renderer uses of Embree.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "mesh/mesh.h"
#include "system/memo.h"
#include "trace/rays.h"

struct RTCSceneTy;

namespace beltrace {

struct MeshInstance {
  std::shared_ptr<const Mesh> mesh;
  Transform to_world;
  std::optional<Fingerprint> run{};  ///< See MeshShape.

  Fingerprint fingerprint() const { return Fingerprint::of(mesh, to_world, run); }
};

/// A bounding volume hierarchy. It is built on the threads of the Threads::run() that asks for it.
struct Bvh {
  /// Each mesh, or run of meshes, has a BVH of its own in the memo, however often it is used.
  static std::shared_ptr<const Bvh> over(const std::vector<MeshInstance>& instances, Memo& memo);
  static std::shared_ptr<const Bvh> over(const std::vector<Bounds>& boxes, Memo& memo);

  /// For one over instances, which are the targets from `first_target` on.
  void intersect(uint32_t first_target, Query query, Rays& rays) const;

  /// For one over boxes: appends (box, ray) for each box that a ray may reach.
  void find_boxes(const Rays& rays, std::vector<std::pair<uint32_t, uint32_t>>& found) const;

  Held parts;  ///< Embree's device, and the meshes' BVHs.
  std::shared_ptr<RTCSceneTy> scene;
  std::vector<uint32_t> run_starts{};  ///< The first of the instances that each of Embree's stands for.
};

/// Over the triangles of one run of meshes.
struct MeshBvh : Bvh {
  double magnification = 1;  ///< Of the meshes, as Embree has them.
};

}  // namespace beltrace
