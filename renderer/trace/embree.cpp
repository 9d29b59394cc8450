#include "trace/embree.h"

#include <tbb/task_arena.h>

#include <algorithm>
#include <map>
#include <string>

#include "beltrace/error.h"
#include "trace/embree_packet.h"

namespace beltrace {
namespace {

RTCRay ray_at(const Rays& rays, size_t i) {
  return {rays.origin.x[i],         rays.origin.y[i],
          rays.origin.z[i],         0,
          rays.direction.x[i],      rays.direction.y[i],
          rays.direction.z[i],      0,
          rays.distance[i],         ~0U,
          static_cast<unsigned>(i), 0};
}

struct BoxSearch : EmbreeQuery {
  std::vector<std::pair<uint32_t, uint32_t>>* found;
  uint32_t ray;
};

template <class Item>
void set_buffer(RTCGeometry geometry, RTCBufferType type, RTCFormat format, const std::vector<Item>& items) {
  void* buffer = rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(Item), items.size());
  if (buffer != nullptr) std::copy(items.begin(), items.end(), static_cast<Item*>(buffer));
}

void attach(const Embree::Scene& scene, RTCGeometry geometry) {
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene.get(), geometry);
  rtcReleaseGeometry(geometry);
}

}  // namespace

struct Embree::Device {
  explicit Device(int threads) : arena(threads) {}

  tbb::task_arena arena;  ///< Embree's own `threads=` would limit TBB for the whole program that we are part of.
  std::shared_ptr<RTCDeviceTy> handle{};
  std::map<std::weak_ptr<const Mesh>, Scene, std::owner_less<>> meshes{};

  Scene new_scene() {
    // Started on first use: most scenes have no mesh.
    if (!handle) handle.reset(rtcNewDevice(nullptr), rtcReleaseDevice);
    if (!handle) throw Error("Embree does not start on this machine");
    Scene scene(rtcNewScene(handle.get()), rtcReleaseScene);
    rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
    return scene;
  }

  Scene commit(Scene scene) {
    RTCError error = rtcGetDeviceError(handle.get());  // Each thread has its own.
    arena.execute([&] {
      rtcCommitScene(scene.get());
      if (error == RTC_ERROR_NONE) error = rtcGetDeviceError(handle.get());
    });
    if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (error != RTC_ERROR_NONE) throw Error("Embree failed with error " + std::to_string(error));
    return scene;
  }

  const Scene& scene_of(const std::shared_ptr<const Mesh>& mesh) {
    Scene& cached = meshes[mesh];
    if (cached) return cached;
    const Scene scene = new_scene();
    RTCGeometry geometry = rtcNewGeometry(handle.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
    set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, mesh->positions);
    set_buffer(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, mesh->triangles);
    attach(scene, geometry);
    return cached = commit(scene);
  }
};

Embree::Embree(int threads) : device_(std::make_unique<Device>(threads)) {}
Embree::~Embree() = default;

Embree::Scene Embree::build(const std::vector<MeshInstance>& instances) {
  std::erase_if(device_->meshes, [](const auto& entry) { return entry.first.expired(); });
  const Scene scene = device_->new_scene();
  for (const auto& [mesh, to_world] : instances) {
    RTCGeometry geometry = rtcNewGeometry(device_->handle.get(), RTC_GEOMETRY_TYPE_INSTANCE);
    rtcSetGeometryInstancedScene(geometry, device_->scene_of(mesh).get());
    const auto matrix = to_world.as_floats();
    rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_ROW_MAJOR, matrix.data());
    attach(scene, geometry);
  }
  return device_->commit(scene);
}

Embree::Scene Embree::build(const std::vector<Bounds>& boxes) {
  const Scene scene = device_->new_scene();
  RTCGeometry geometry = rtcNewGeometry(device_->handle.get(), RTC_GEOMETRY_TYPE_USER);
  rtcSetGeometryUserPrimitiveCount(geometry, static_cast<unsigned>(boxes.size()));
  rtcSetGeometryUserData(geometry, const_cast<Bounds*>(boxes.data()));  // Read only, and only while committing.
  const auto bound = [](const RTCBoundsFunctionArguments* arguments) {
    const Bounds& box = static_cast<const Bounds*>(arguments->geometryUserPtr)[arguments->primID];
    const auto low = box.low.as<float>();
    const auto high = box.high.as<float>();
    *arguments->bounds_o = {low.x, low.y, low.z, 0, high.x, high.y, high.z, 0};
  };
  rtcSetGeometryBoundsFunction(geometry, bound, nullptr);
  rtcSetGeometryOccludedFunction(geometry, [](const RTCOccludedFunctionNArguments* arguments) {
    auto* search = static_cast<BoxSearch*>(arguments->context);
    search->found->emplace_back(arguments->primID, search->ray);
  });
  attach(scene, geometry);
  return device_->commit(scene);
}

void Embree::intersect(const Scene& meshes, uint32_t first_target, Query query, Rays& rays) {
  EmbreeQuery embree;
  const bool from_camera = rays.sightlines != nullptr;
  for (size_t first = 0; first < rays.size; first += EmbreePacket::width) {
    EmbreePacket packet(rays, first, query);
    auto& [ray, hit] = packet.found;
    if (query == Query::any) {
      embree.occlude(meshes.get(), packet.valid.data(), ray);
    } else {
      embree.intersect(meshes.get(), packet.valid.data(), packet.found, from_camera);
    }
    for (size_t lane = 0, i = first; lane < EmbreePacket::width; ++lane, ++i) {
      if (packet.valid[lane] != 0 && ray.tfar[lane] < 0) rays.target[i] = first_target;
      if (hit.geomID[lane] == RTC_INVALID_GEOMETRY_ID) continue;
      rays.distance[i] = ray.tfar[lane];
      rays.target[i] = first_target + hit.instID[0][lane];
      rays.triangle[i] = hit.primID[lane];
      rays.u[i] = hit.u[lane];
      rays.v[i] = hit.v[lane];
    }
  }
}

void Embree::find_boxes(const Scene& boxes, const Rays& rays, std::vector<std::pair<uint32_t, uint32_t>>& found) {
  BoxSearch search{{}, &found, 0};
  for (; search.ray < rays.size; ++search.ray) {
    RTCRay ray = ray_at(rays, search.ray);
    search.occlude(boxes.get(), ray);
  }
}

}  // namespace beltrace
