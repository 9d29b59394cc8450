#include "trace/embree.h"

#include <algorithm>
#include <string>

#include "beltrace/error.h"
#include "trace/embree_packet.h"
#include "trace/mesh_hit.h"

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
std::span<Item> set_buffer(RTCGeometry geometry, RTCBufferType type, RTCFormat format,
                           const std::vector<Item>& items) {
  void* buffer = rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(Item), items.size());
  if (buffer == nullptr) return {};
  std::copy(items.begin(), items.end(), static_cast<Item*>(buffer));
  return {static_cast<Item*>(buffer), items.size()};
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
  void add(RTCGeometryType type, size_t id, const Describe& describe) {
    RTCGeometry geometry = rtcNewGeometry(device_->get(), type);
    describe(geometry);
    rtcCommitGeometry(geometry);
    rtcAttachGeometryByID(bvh_.scene.get(), geometry, static_cast<unsigned>(id));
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

/// A mesh as Embree has it.
struct Magnified {
  const Mesh& mesh;  ///< Each world that traces it holds it.
  float by;
};

/// Embree's test of a cone goes as the sixth power of its size, and leaves the range of floats unless the radii are
/// about this. A power of two changes no rounding.
float magnification_for(const std::vector<const Mesh*>& meshes) {
  constexpr float best_radius = 32;
  float widest = 0;
  for (const Mesh* mesh : meshes)
    widest = mesh->radii.empty() ? widest : std::max(widest, std::ranges::max(mesh->radii));
  return widest > 0 ? std::ldexp(best_radius, -std::ilogb(widest)) : 1;
}

/// Has Embree pass over each hit for which `IsVoid(mesh, arguments, lane)`. Rays are in the magnified mesh's space
/// there.
template <bool IsVoid(const Magnified&, const RTCFilterFunctionNArguments&, unsigned)>
void filter_hits(BvhBuilder& builder, RTCGeometry geometry, const Magnified& mesh) {
  const RTCFilterFunctionN filter = [](const RTCFilterFunctionNArguments* arguments) {
    for (unsigned i = 0; i < arguments->N; ++i) {
      if (arguments->valid[i] != 0 &&
          IsVoid(*static_cast<const Magnified*>(arguments->geometryUserPtr), *arguments, i))
        arguments->valid[i] = 0;
    }
  };
  const auto kept = std::make_shared<Magnified>(mesh);
  builder.hold(kept);
  rtcSetGeometryUserData(geometry, kept.get());
  rtcSetGeometryIntersectFilterFunction(geometry, filter);
  rtcSetGeometryOccludedFilterFunction(geometry, filter);
}

Vec direction_in(const RTCFilterFunctionNArguments& a, unsigned i) {
  return {RTCRayN_dir_x(a.ray, a.N, i), RTCRayN_dir_y(a.ray, a.N, i), RTCRayN_dir_z(a.ray, a.N, i)};
}

bool is_unseen_side(const Magnified& given, const RTCFilterFunctionNArguments& a, unsigned i) {
  const Mesh& mesh = given.mesh;
  if (RTCRayN_id(a.ray, a.N, i) != 0) return mesh.sides == Sides::inward;
  return dot(direction_in(a, i), mesh.area_vector(mesh.triangles[RTCHitN_primID(a.hit, a.N, i)])) > 0;
}

bool is_past_a_cap(const Magnified& given, const RTCFilterFunctionNArguments& a, unsigned i) {
  const Mesh& mesh = given.mesh;
  const uint32_t vertex = mesh.links[RTCHitN_primID(a.hit, a.N, i)];
  const Strand& strand = *std::ranges::lower_bound(mesh.strands, vertex, {}, &Strand::last);
  const auto is_past = [&](size_t end) {
    const Vec origin{RTCRayN_org_x(a.ray, a.N, i), RTCRayN_org_y(a.ray, a.N, i), RTCRayN_org_z(a.ray, a.N, i)};
    const Vec point = origin + direction_in(a, i) * RTCRayN_tfar(a.ray, a.N, i);
    return dot(point / given.by - mesh.position(strand.end(end)), mesh.outwards(strand, end)) > 0;
  };
  return (vertex - strand.first < strand.caps[0].depth && is_past(0)) ||
         (strand.last - vertex <= strand.caps[1].depth && is_past(1));
}

/// `id` is that of the first of their parts.
void add_strands(BvhBuilder& builder, const Magnified& given, size_t id) {
  const Mesh& mesh = given.mesh;
  using Ball4 = std::array<float, 4>;
  const auto ball = [&](uint32_t i, float radius) {
    const auto [x, y, z] = mesh.positions[i] * given.by;
    return Ball4{x, y, z, radius * given.by};
  };
  const bool has_caps = std::ranges::count(mesh.strands, Strand::Ends::flat, &Strand::ends) > 0;
  builder.add(RTC_GEOMETRY_TYPE_ROUND_LINEAR_CURVE, id, [&](RTCGeometry geometry) {
    std::vector<Ball4> balls(mesh.positions.size());
    for (uint32_t i = 0; i < balls.size(); ++i) balls[i] = ball(i, mesh.radii[i]);
    set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT4, balls);
    set_buffer(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT, mesh.links);
    if (has_caps) filter_hits<is_past_a_cap>(builder, geometry, given);
  });
  builder.add(RTC_GEOMETRY_TYPE_SPHERE_POINT, id + MeshHit::knuckle, [&](RTCGeometry geometry) {
    std::vector<Ball4> balls;
    for (const uint32_t i : mesh.knuckles) balls.push_back(ball(i, mesh.radii[i]));
    set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT4, balls);
  });
  if (!has_caps) return;
  builder.add(RTC_GEOMETRY_TYPE_ORIENTED_DISC_POINT, id + MeshHit::cap, [&](RTCGeometry geometry) {
    std::vector<Ball4> discs;
    std::vector<Vec3<float>> normals;
    for (size_t i = 0; i < 2 * mesh.strands.size(); ++i) {
      const Strand& strand = mesh.strands[i / 2];
      discs.push_back(ball(strand.end(i % 2), strand.caps[i % 2].radius));
      normals.push_back(mesh.outwards(strand, i % 2).as<float>());
    }
    set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT4, discs);
    set_buffer(geometry, RTC_BUFFER_TYPE_NORMAL, RTC_FORMAT_FLOAT3, normals);
  });
}

/// Each mesh has one of Embree's geometry ids for each kind of part.
std::shared_ptr<const MeshBvh> bvh_of(const std::vector<const Mesh*>& meshes, Memo& memo) {
  return memo.get<MeshBvh>(Fingerprint::of(meshes), [&] {
    BvhBuilder builder(memo);
    const float by = magnification_for(meshes);
    for (size_t i = 0; i < meshes.size(); ++i) {
      const Mesh& mesh = *meshes[i];
      if (!mesh.strands.empty()) {
        add_strands(builder, {mesh, by}, MeshHit::parts * i);
        continue;
      }
      builder.add(RTC_GEOMETRY_TYPE_TRIANGLE, MeshHit::parts * i, [&](RTCGeometry geometry) {
        for (Vec3<float>& p : set_buffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, mesh.positions))
          p = p * by;
        set_buffer(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, mesh.triangles);
        if (mesh.sides != Sides::both) filter_hits<is_unseen_side>(builder, geometry, {mesh, by});
      });
    }
    return MeshBvh{builder.finish(), by};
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
      builder.add(RTC_GEOMETRY_TYPE_INSTANCE, run_starts.size() - 1, [&](RTCGeometry geometry) {
        rtcSetGeometryInstancedScene(geometry, own->scene.get());
        const auto shrunk = (first.to_world * Transform::scaling(splat(1 / own->magnification))).as_floats();
        rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_ROW_MAJOR, shrunk.data());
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
    builder.add(RTC_GEOMETRY_TYPE_USER, 0, [&](RTCGeometry geometry) { describe_boxes(geometry, boxes); });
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
      rays.target[i] = first_target + run_starts[hit.instID[0][lane]] + hit.geomID[lane] / MeshHit::parts;
      rays.triangle[i] = hit.primID[lane] | hit.geomID[lane] % MeshHit::parts << MeshHit::part_shift;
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
