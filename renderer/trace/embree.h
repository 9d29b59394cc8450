// All that the renderer uses of Embree.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "mesh/mesh.h"
#include "trace/rays.h"

struct RTCSceneTy;

namespace beltrace {

struct MeshInstance {
  std::shared_ptr<const Mesh> mesh;
  Transform to_world;
};

/// The device, and a hierarchy for each mesh that is still alive, built once however often it is used.
class Embree {
 public:
  using Scene = std::shared_ptr<RTCSceneTy>;

  explicit Embree(int threads);
  ~Embree();
  Embree(const Embree&) = delete;
  Embree& operator=(const Embree&) = delete;

  Scene build(const std::vector<MeshInstance>& instances);
  Scene build(const std::vector<Bounds>& boxes);

  /// Against a scene of instances, which are the targets from `first_target` on.
  static void intersect(const Scene& meshes, uint32_t first_target, Query query, Rays& rays);
  /// Against a scene of boxes: appends (box, ray) for each box that a ray may reach.
  static void find_boxes(const Scene& boxes, const Rays& rays, std::vector<std::pair<uint32_t, uint32_t>>& found);

 private:
  struct Device;
  std::unique_ptr<Device> device_;
};

}  // namespace beltrace
