#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "api/state.h"

namespace beltrace {
namespace {

constexpr size_t rays_a_batch = 4096;

void cast_batch(const World& world, std::span<const Ray> rays, std::span<Hit> hits) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  thread_local Rays batch;
  thread_local Surfaces surfaces;
  batch.size = 0;
  batch.counts_steps = false;
  batch.reserve(rays.size());
  for (const Ray& ray : rays) batch.add(to_vec(ray.origin), normalize(to_vec(ray.direction)));
  world.intersect(batch);
  world.describe(batch, surfaces);
  for (size_t i = 0; i < batch.size; ++i) {
    hits[i] = batch.target[i] == no_hit
                  ? Hit{infinity, {nan, nan, nan}, {nan, nan, nan}, -1}
                  : Hit{batch.distance[i], to_xyz(surfaces.position.get(i)), to_xyz(surfaces.normal.get(i)),
                        static_cast<int>(world.targets()[batch.target[i]].object)};
  }
}

}  // namespace

void Scene::cast_into(std::span<const Ray> rays, std::span<Hit> hits, int frame, const OnProgress& progress) {
  if (rays.size() != hits.size()) throw InputError("there are not as many hits as rays; make room for each");
  const auto wrong = std::ranges::find_if_not(rays, [](const Ray& ray) {
    return std::isnormal(length_squared(to_vec(ray.direction))) && length_squared(to_vec(ray.origin)) < 1e30;
  });
  if (wrong != rays.end())
    throw InputError(fmt::format("ray {} has no direction, or is not finite; correct it", wrong - rays.begin()));
  Job& job = state_->prepared({.threads = state_->job.threads()});
  const std::shared_ptr<const World> world = build_world(job.timeline, frame, job.simd());
  const Progress work = progress_of(progress);
  std::atomic<size_t> done = 0;
  job.share_out((rays.size() + rays_a_batch - 1) / rays_a_batch, [&](size_t batch) {
    work.poll();
    const size_t first = batch * rays_a_batch;
    const size_t count = std::min(rays_a_batch, rays.size() - first);
    cast_batch(*world, rays.subspan(first, count), hits.subspan(first, count));
    work.report(static_cast<double>(done += count) / static_cast<double>(rays.size()));
  });
}

std::vector<std::optional<Hit>> Scene::cast(std::span<const Ray> rays, int frame) {
  const auto found = std::make_unique_for_overwrite<Hit[]>(rays.size());  // NOLINT(modernize-avoid-c-arrays)
  cast_into(rays, {found.get(), rays.size()}, frame);
  std::vector<std::optional<Hit>> hits;
  hits.reserve(rays.size());
  for (const Hit& hit : std::span(found.get(), rays.size()))
    hits.push_back(hit.object < 0 ? std::nullopt : std::optional(hit));
  return hits;
}

}  // namespace beltrace
