#include "trace/embree.h"

#include <algorithm>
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

/// Gathers Embree's geometries into a BVH.
class BvhBuilder {
 public:
  explicit BvhBuilder(Memo& memo)
      : device_(memo.get<Device>({}, [] { return Device(rtcNewDevice(nullptr), rtcReleaseDevice); })) {
    if (!*device_) throw Error("Embree does not start on this machine");
    bvh_ = {{device_}, {rtcNewScene(device_->get()), rtcReleaseScene}};
    rtcSetSceneFlags(bvh_.scene.get(), RTC_SCENE_FLAG_ROBUST);
  }

  /// `describe` is given the new geometry.
  template <class Describe>
  void add(RTCGeometryType type, const Describe& describe) {
    RTCGeometry geometry = rtcNewGeometry(device_->get(), type);
    describe(geometry);
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(bvh_.scene.get(), geometry);
    rtcReleaseGeometry(geometry);
  }

  void hold(std::shared_ptr<const void> part) { bvh_.parts.push_back(std::move(part)); }

  Bvh finish() {
    rtcCommitScene(bvh_.scene.get());
    const RTCError error = rtcGetDeviceError(device_->get());
    if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (error != RTC_ERROR_NONE) throw Error("Embree failed with error " + std::to_string(error));
    return std::move(bvh_);
  }

 private:
  using Device = std::shared_ptr<RTCDeviceTy>;

  std::shared_ptr<const Device> device_;
  Bvh bvh_;
};

std::shared_ptr<const MeshBvh> bvh_of(const std::vector<const Mesh*>& meshes, Memo& memo) {
  return memo.get<MeshBvh>(Fingerprint::of(meshes), [&] {
    BvhBuilder builder(memo);
    for (const Mesh* mesh : meshes) {
      builder.add(RTC_GEOMETRY_TYPE_TRIANGLE, [&](RTCGeometry geometry) {
        set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, mesh->positions);
        set_buffer(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, mesh->triangles);
      });
    }
    return MeshBvh{builder.finish()};
  });
}

void describe_boxes(RTCGeometry geometry, const std::vector<Bounds>& boxes) {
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
}

}  // namespace

std::shared_ptr<const Bvh> Bvh::over(const std::vector<MeshInstance>& instances, Memo& memo) {
  return memo.get<Bvh>(Fingerprint::of("instances", instances), [&] {
    BvhBuilder builder(memo);
    std::vector<uint32_t> run_starts;
    for (uint32_t i = 0; i < instances.size();) {
      const MeshInstance& first = instances[run_starts.emplace_back(i)];
      const auto matrix = first.to_world.as_floats();
      std::vector<const Mesh*> run{instances[i++].mesh.get()};
      for (; i < instances.size() && first.run && instances[i].run == first.run &&
             instances[i].to_world.as_floats() == matrix;
           ++i)
        run.push_back(instances[i].mesh.get());
      const auto own = bvh_of(run, memo);
      builder.hold(own);
      builder.add(RTC_GEOMETRY_TYPE_INSTANCE, [&](RTCGeometry geometry) {
        rtcSetGeometryInstancedScene(geometry, own->scene.get());
        rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_ROW_MAJOR, matrix.data());
      });
    }
    Bvh bvh = builder.finish();
    bvh.run_starts = std::move(run_starts);
    return bvh;
  });
}

std::shared_ptr<const Bvh> Bvh::over(const std::vector<Bounds>& boxes, Memo& memo) {
  return memo.get<Bvh>(Fingerprint::of("boxes", boxes), [&] {
    BvhBuilder builder(memo);
    builder.add(RTC_GEOMETRY_TYPE_USER, [&](RTCGeometry geometry) { describe_boxes(geometry, boxes); });
    return builder.finish();
  });
}

void Bvh::intersect(uint32_t first_target, Query query, Rays& rays) const {
  EmbreeQuery embree;
  const bool from_camera = rays.sightlines != nullptr;
  for (size_t first = 0; first < rays.size; first += EmbreePacket::width) {
    EmbreePacket packet(rays, first, query);
    auto& [ray, hit] = packet.found;
    if (query == Query::any) {
      embree.occlude(scene.get(), packet.valid.data(), ray);
    } else {
      embree.intersect(scene.get(), packet.valid.data(), packet.found, from_camera);
    }
    for (size_t lane = 0, i = first; lane < EmbreePacket::width; ++lane, ++i) {
      if (packet.valid[lane] != 0 && ray.tfar[lane] < 0) rays.target[i] = first_target;
      if (hit.geomID[lane] == RTC_INVALID_GEOMETRY_ID) continue;
      rays.distance[i] = ray.tfar[lane];
      rays.target[i] = first_target + run_starts[hit.instID[0][lane]] + hit.geomID[lane];
      rays.triangle[i] = hit.primID[lane];
      rays.u[i] = hit.u[lane];
      rays.v[i] = hit.v[lane];
    }
  }
}

void Bvh::find_boxes(const Rays& rays, std::vector<std::pair<uint32_t, uint32_t>>& found) const {
  BoxSearch search{{}, &found, 0};
  for (; search.ray < rays.size; ++search.ray) {
    RTCRay ray = ray_at(rays, search.ray);
    search.occlude(scene.get(), ray);
  }
}

}  // namespace beltrace
