// Rays a second on one thread: the fast tracer on each SIMD target, the paper's tracer, and Embree on a mesh of the
// same belts. Each finds the normal at every hit. Prints one line of JSON for bench.py.
#include <fmt/format.h>

#include <chrono>
#include <numeric>
#include <random>

#include "scene/timeline.h"
#include "trace/bounce.h"
#include "trace/embree_packet.h"

namespace beltrace {
namespace {

constexpr int side = 768;
constexpr int tile = 64;
constexpr size_t bounce_count = 500'000;

using Batches = std::vector<Rays>;
using Trace = std::function<void(Rays&, Surfaces&)>;

Rays& open_batch(Batches& batches) {
  if (batches.empty() || batches.back().size == size_t{tile} * tile) batches.emplace_back();
  return batches.back();
}

Batches camera_rays(const Camera& camera) {
  const RenderSettings picture{side, side};
  Batches batches;
  for (int top = 0; top < side; top += tile) {
    for (int left = 0; left < side; left += tile) {
      for (int y = top; y < top + tile; ++y) {
        for (int x = left; x < left + tile; ++x) {
          const auto ray = camera.ray(picture.to_film(x + 0.5, y + 0.5));
          open_batch(batches).add(ray.origin, ray.direction);
        }
      }
    }
  }
  return batches;
}

/// Diffuse rays from the camera's hits.
Batches bounce_rays(Batches camera, const Trace& trace) {
  std::vector<Surfaces> surfaces(camera.size());
  std::vector<std::pair<size_t, size_t>> hits;
  for (size_t batch = 0; batch < camera.size(); ++batch) {
    Rays& rays = camera[batch];
    trace(rays, surfaces[batch]);
    for (size_t i = 0; i < rays.size; ++i) {
      if (rays.target[i] == no_hit) continue;
      Columns& normals = surfaces[batch].normal;  // The mesh's may face either way.
      normals.set(i, normals.get(i) * -sign(dot(normals.get(i), rays.direction.get(i))));
      hits.emplace_back(batch, i);
    }
  }
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  Batches batches;
  for (size_t n = 0; n < bounce_count; ++n) {
    const auto [batch, i] = hits[n % hits.size()];
    const Vec local = sample_cosine(Vec2<double>{uniform(random), uniform(random)});
    add_bounce(open_batch(batches), camera[batch], surfaces[batch], i,
               Basis<double>::around(surfaces[batch].normal.get(i)).to_world(local));
  }
  return batches;
}

/// The best of as many passes as fit in two seconds.
double rays_a_second(Batches& batches, const Trace& trace) {
  using Clock = std::chrono::steady_clock;
  double best = 0;
  Surfaces surfaces;
  for (const auto deadline = Clock::now() + std::chrono::seconds(2); Clock::now() < deadline;) {
    size_t count = 0;
    const auto start = Clock::now();
    for (Rays& rays : batches) {
      std::fill_n(rays.distance.begin(), rays.size, far_away);
      trace(rays, surfaces);
      count += rays.size;
    }
    best = max(best, static_cast<double>(count) / std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

/// One face of a box, as the Cycles peer meshes it but four times finer each way.
void add_face(Mesh& mesh, const Deformation& deformation, const Transform& place, const Vec& half, int axis,
              double facing) {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const auto cells = [&](int k) {
    return static_cast<uint32_t>(std::ceil(2 * half[k] / (half[k] > 0.4 ? 0.005 / 8 : 0.005)));
  };
  for (uint32_t i = 0; i <= cells(u); ++i) {
    for (uint32_t j = 0; j <= cells(v); ++j) {
      Vec p = half * facing;
      p[u] = half[u] * (2.0 * i / cells(u) - 1);
      p[v] = half[v] * (2.0 * j / cells(v) - 1);
      const auto here = static_cast<uint32_t>(mesh.positions.size());
      const uint32_t above = here - cells(v) - 1;
      mesh.positions.push_back(forward(deformation, place.point(p)).as<float>());
      if (i > 0 && j > 0)
        mesh.triangles.insert(mesh.triangles.end(), {{above - 1, here - 1, here}, {above - 1, here, above}});
    }
  }
}

void add_boxes(Mesh& mesh, const Deformation& deformation, const Node& node, const Transform& place) {
  for (const Node& member : node.members()) add_boxes(mesh, deformation, member, place * member.transform);
  const auto* box = std::get_if<Primitive>(&node.content);
  for (int face = 0; face < 6 && box != nullptr; ++face)
    add_face(mesh, deformation, place * box->placement, box->solid.bounds().high, face / 2, face % 2 == 0 ? -1 : 1);
}

/// Embree at its quickest: no instancing, no robust mode, and its best BVH.
std::shared_ptr<RTCSceneTy> embree_on(const Mesh& mesh, const char* configuration) {
  RTCDevice device = rtcNewDevice(configuration);
  std::shared_ptr<RTCSceneTy> scene(rtcNewScene(device), rtcReleaseScene);
  rtcSetSceneBuildQuality(scene.get(), RTC_BUILD_QUALITY_HIGH);
  RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, mesh.positions.data(), 0, 12,
                             mesh.positions.size() - 1);
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh.triangles.data(), 0, 12,
                             mesh.triangles.size());
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene.get(), geometry);
  rtcCommitScene(scene.get());
  return scene;
}

/// The triangle's own normal serves, which costs Embree less than a smooth one would.
void record(Rays& rays, Surfaces& surfaces, size_t i, uint32_t geometry, float distance,
            const Vec3<float>& normal) {
  rays.target[i] = geometry;
  rays.distance[i] = distance;
  if (geometry == no_hit) return;
  surfaces.position.set(i, rays.origin.get(i) + rays.direction.get(i) * distance);
  surfaces.normal.set(i, normalize(normal.as<double>()));
  surfaces.margin[i] = 1e-5F;
}

Trace by_single_rays(const std::shared_ptr<RTCSceneTy>& scene) {
  return [scene](Rays& rays, Surfaces& surfaces) {
    surfaces.reserve(rays.size);
    EmbreeQuery query;
    for (size_t i = 0; i < rays.size; ++i) {
      const auto o = rays.origin.get(i).as<float>();
      const auto d = rays.direction.get(i).as<float>();
      RTCRayHit found{{o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, far_away, ~0U, 0, 0}, {}};
      found.hit.geomID = no_hit;
      query.intersect(scene.get(), found);
      record(rays, surfaces, i, found.hit.geomID, found.ray.tfar, {found.hit.Ng_x, found.hit.Ng_y, found.hit.Ng_z});
    }
  };
}

Trace by_packets(const std::shared_ptr<RTCSceneTy>& scene, bool coherent) {
  return [scene, coherent](Rays& rays, Surfaces& surfaces) {
    surfaces.reserve(rays.size);
    EmbreeQuery query;
    for (size_t first = 0; first < rays.size; first += EmbreePacket::width) {
      EmbreePacket packet(rays, first, Query::nearest);
      query.intersect(scene.get(), packet.valid.data(), packet.found, coherent);
      const auto& [ray, hit] = packet.found;
      for (size_t i = 0; i < EmbreePacket::width; ++i)
        record(rays, surfaces, first + i, hit.geomID[i], ray.tfar[i], {hit.Ng_x[i], hit.Ng_y[i], hit.Ng_z[i]});
    }
  };
}

/// For each kind of ray, the best of the ways to trace it.
std::string measure(std::string_view name, Batches camera, const std::vector<Trace>& ways) {
  Batches bounce = bounce_rays(camera, ways.front());
  double camera_rate = 0;
  double bounce_rate = 0;
  for (const Trace& trace : ways) {
    camera_rate = max(camera_rate, rays_a_second(camera, trace));
    bounce_rate = max(bounce_rate, rays_a_second(bounce, trace));
  }
  double steps = 0;
  for (const Rays& rays : camera)
    steps = std::accumulate(rays.steps.begin(), rays.steps.begin() + static_cast<long>(rays.size), steps);
  return fmt::format(R"("{}": {{"camera": {}, "bounce": {}, "steps": {}}}, )", name, camera_rate, bounce_rate,
                     steps / (side * side));
}

void run() {
  const ShotState state = Timeline::load(BELTRACE_SOURCE "/tests/bench/six-belts-studio.yaml").state_at(1);
  const Batches camera = camera_rays(state.camera);
  Memo memo;
  std::string results;
  const auto measure_world = [&](std::string_view name, Simd simd, Tracer tracer) {
    const World world(state.objects, {simd, tracer, state.settings.trace.tolerance}, memo);
    const Trace trace = [&](Rays& rays, Surfaces& surfaces) {
      world.intersect(rays);
      world.describe(rays, surfaces);
    };
    results += measure(name, camera, {trace});
  };
  for (const Simd simd : supported_simd()) measure_world(name_of(simd), simd, Tracer::fast);
  measure_world("paper", choose_simd(), Tracer::paper);

  const Node& belts = state.objects.at(0);
  Mesh mesh;
  add_boxes(mesh, belts.deformations.at(0).deformation, belts, {});
  mesh.positions.emplace_back();  // Embree reads past the last vertex.
  const auto measure_embree = [&](std::string_view name, const char* configuration) {
    const std::shared_ptr<RTCSceneTy> scene = embree_on(mesh, configuration);
    results += measure(name, camera, {by_single_rays(scene), by_packets(scene, false), by_packets(scene, true)});
  };
  measure_embree("embree", nullptr);
  if (choose_simd() == Simd::avx512) measure_embree("embree avx2", "max_isa=avx2");
  fmt::print("{{{}\"triangles\": {}}}\n", results, mesh.triangles.size());
}

}  // namespace
}  // namespace beltrace

int main() { beltrace::run(); }
