// Rays a second on one thread: the fast tracer on each SIMD target, the paper's tracer, and Embree on a mesh of the
// same belts. Prints one line of JSON for bench.py.
#include <fmt/format.h>

#include <chrono>
#include <numeric>
#include <random>

#include "scene/timeline.h"
#include "trace/embree_api.h"

namespace beltrace {
namespace {

constexpr int side = 768;
constexpr int tile = 64;
constexpr size_t bounce_count = 500'000;

using Batches = std::vector<Rays>;
using Trace = std::function<void(Rays&)>;

void add_ray(Batches& batches, const Vec& origin, const Vec& direction) {
  if (batches.empty() || batches.back().size == size_t{tile} * tile) batches.emplace_back();
  batches.back().add(origin, direction);
}

Batches camera_rays(const Camera& camera) {
  const RenderSettings picture{side, side};
  Batches batches;
  for (int top = 0; top < side; top += tile) {
    for (int left = 0; left < side; left += tile) {
      for (int y = top; y < top + tile; ++y) {
        for (int x = left; x < left + tile; ++x) {
          const auto ray = camera.ray(picture.to_film(x + 0.5, y + 0.5));
          add_ray(batches, ray.origin, ray.direction);
        }
      }
    }
  }
  return batches;
}

/// Diffuse rays from the camera's hits. `start` gives a point just off the surface, and the normal there.
Batches bounce_rays(Batches camera, const Trace& trace,
                    const std::function<std::pair<Vec, Vec>(const Rays&, size_t)>& start) {
  std::vector<std::pair<Vec, Vec>> hits;
  for (Rays& rays : camera) {
    trace(rays);
    for (size_t i = 0; i < rays.size; ++i) {
      if (rays.target[i] != no_hit) hits.push_back(start(rays, i));
    }
  }
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  Batches batches;
  for (size_t i = 0; i < bounce_count; ++i) {
    const auto& [point, normal] = hits[i % hits.size()];
    add_ray(batches, point,
            Basis<double>::around(normal).to_world(sample_cosine(Vec2<double>{uniform(random), uniform(random)})));
  }
  return batches;
}

/// The best of as many passes as fit in two seconds.
double rays_a_second(Batches& batches, const Trace& trace) {
  using Clock = std::chrono::steady_clock;
  double best = 0;
  for (const auto deadline = Clock::now() + std::chrono::seconds(2); Clock::now() < deadline;) {
    size_t count = 0;
    const auto start = Clock::now();
    for (Rays& rays : batches) {
      std::fill_n(rays.distance.begin(), rays.size, far_away);
      trace(rays);
      count += rays.size;
    }
    best = max(best, static_cast<double>(count) / std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

/// One face of a box, as the Cycles peer meshes it but four times finer each way.
void add_face(Mesh& mesh, const Deformation& deformation, const Vec& half, int axis, double facing) {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const auto cells = [&](int k) {
    return static_cast<uint32_t>(std::ceil(2 * half[k] / (half[k] > 0.5 ? 0.005 / 8 : 0.005)));
  };
  for (uint32_t i = 0; i <= cells(u); ++i) {
    for (uint32_t j = 0; j <= cells(v); ++j) {
      Vec p = half * facing;
      p[u] = half[u] * (2.0 * i / cells(u) - 1);
      p[v] = half[v] * (2.0 * j / cells(v) - 1);
      const auto here = static_cast<uint32_t>(mesh.positions.size());
      const uint32_t above = here - cells(v) - 1;
      mesh.positions.push_back(forward(deformation, p).as<float>());
      if (i > 0 && j > 0)
        mesh.triangles.insert(mesh.triangles.end(), {{above - 1, here - 1, here}, {above - 1, here, above}});
    }
  }
}

Mesh mesh_of(const Node& belts) {
  Mesh mesh;
  for (const Node& box : belts.members()) {
    for (int face = 0; face < 6; ++face) {
      add_face(mesh, belts.deformations.at(0).deformation, box.rest_bounds.high, face / 2, face % 2 == 0 ? -1 : 1);
    }
  }
  mesh.positions.emplace_back();  // Embree reads past the last vertex.
  return mesh;
}

/// Embree at its quickest: no instancing, no robust mode, and its best hierarchy.
Trace embree_on(const Mesh& mesh) {
  RTCDevice device = rtcNewDevice(nullptr);
  const std::shared_ptr<RTCSceneTy> scene(rtcNewScene(device), rtcReleaseScene);
  rtcSetSceneBuildQuality(scene.get(), RTC_BUILD_QUALITY_HIGH);
  RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, mesh.positions.data(), 0, 12,
                             mesh.positions.size() - 1);
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh.triangles.data(), 0, 12,
                             mesh.triangles.size());
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene.get(), geometry);
  rtcCommitScene(scene.get());
  return [scene](Rays& rays) {
    EmbreeQuery query;
    for (size_t i = 0; i < rays.size; ++i) {
      const auto o = rays.origin.get(i).as<float>();
      const auto d = rays.direction.get(i).as<float>();
      RTCRayHit found{{o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, far_away, ~0U, 0, 0}, {}};
      found.hit.primID = found.hit.geomID = no_hit;
      query.intersect(scene.get(), found);
      rays.distance[i] = found.ray.tfar;
      rays.target[i] = found.hit.primID;
    }
  };
}

std::string measure(std::string_view name, Batches camera, Batches bounce, const Trace& trace) {
  const double camera_rate = rays_a_second(camera, trace);
  double steps = 0;
  for (const Rays& rays : camera)
    steps = std::accumulate(rays.steps.begin(), rays.steps.begin() + static_cast<long>(rays.size), steps);
  return fmt::format(R"("{}": {{"camera": {}, "bounce": {}, "steps": {}}})", name, camera_rate,
                     rays_a_second(bounce, trace), steps / (side * side));
}

void run() {
  const ShotState state = Timeline::load(BELTRACE_SOURCE "/tests/bench/six-belts.yaml").state_at(1);
  const Batches camera = camera_rays(state.camera);
  TraceCache cache(1);
  std::string results;
  const auto measure_world = [&](std::string_view name, Simd simd, Tracer tracer) {
    const World world(state.objects, {simd, tracer, state.settings.trace.tolerance}, cache);
    const Trace trace = [&](Rays& rays) { world.intersect(rays); };
    Surfaces surfaces;
    const auto trace_and_describe = [&](Rays& rays) {
      trace(rays);
      world.describe(rays, surfaces);
    };
    const auto start = [&](const Rays& /*rays*/, size_t i) {
      return std::pair{surfaces.position.get(i) + surfaces.normal.get(i) * surfaces.margin[i],
                       surfaces.normal.get(i)};
    };
    results += measure(name, camera, bounce_rays(camera, trace_and_describe, start), trace) + ", ";
  };
  for (const Simd simd : supported_simd()) measure_world(name_of(simd), simd, Tracer::fast);
  measure_world("paper", choose_simd(), Tracer::paper);

  const Mesh mesh = mesh_of(state.objects.at(0));
  const Trace embree = embree_on(mesh);
  const auto start = [&](const Rays& rays, size_t i) {
    const Vec outward = normalize(mesh.area_vector(mesh.triangles[rays.target[i]]));
    const Vec normal = outward * -sign(dot(outward, rays.direction.get(i)));
    return std::pair{rays.origin.get(i) + rays.direction.get(i) * rays.distance[i] + normal * 1e-5, normal};
  };
  results += measure("embree", camera, bounce_rays(camera, embree, start), embree);
  fmt::print("{{{}, \"triangles\": {}}}\n", results, mesh.triangles.size());
}

}  // namespace
}  // namespace beltrace

int main() { beltrace::run(); }
