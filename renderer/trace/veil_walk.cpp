#include "trace/veil_walk.h"

#include <algorithm>

namespace beltrace {
namespace {

/// Only a ray that skims along a surface crosses this many. It is let through the rest.
constexpr int most_crossings = 4096;

void copy_hit(const Rays& from, size_t i, Rays& to, size_t j) {
  to.target[j] = from.target[i];
  to.triangle[j] = from.triangle[i];
  to.u[j] = from.u[i];
  to.v[j] = from.v[i];
}

}  // namespace

size_t VeilWalk::trace(const World& world, Rays& rays, Query query, const Judge& judge, targets::Set blocking,
                       targets::Set crossed) {
  world.intersect(rays, query, blocking);
  if (!world.has(crossed)) return 0;
  Crossings& next = crossings_;
  next.rays.reserve(rays.size);
  make_room(rays.size, owner_, start_, last_crossing_, next.owner, next.from, next.to, next.passes);
  begin(rays, query);

  size_t traced = 0;
  for (int crossing = 0; pending_.size > 0 && crossing < most_crossings; ++crossing) {
    world.intersect(pending_, Query::nearest, crossed);
    traced += crossing > 0 ? pending_.size : 0;
    keep_hits(rays);
    world.describe(next.rays, next.surfaces);
    judge(next);
    pending_.sightlines = nullptr;
    pending_.size = 0;
    for (size_t i = 0; i < next.size; ++i) {
      if (next.passes[i] != 0) {
        resume(rays, next.owner[i], start_[i] + clearance(i), next.to[i]);
      } else {
        copy_hit(next.rays, i, rays, next.owner[i]);
        rays.distance[next.owner[i]] = next.to[i];
      }
    }
  }
  return traced;
}

/// Queues all of the rays in their own order, which their sightlines need. Those that are blocked get no length.
void VeilWalk::begin(const Rays& rays, Query query) {
  const size_t n = pending_.size = rays.size;
  pending_.reserve(n);
  pending_.sightlines = rays.sightlines;
  pending_.counts_steps = rays.counts_steps;
  for (const auto column : {&Columns::x, &Columns::y, &Columns::z}) {
    std::copy_n((rays.origin.*column).begin(), n, (pending_.origin.*column).begin());
    std::copy_n((rays.direction.*column).begin(), n, (pending_.direction.*column).begin());
  }
  for (uint32_t i = 0; i < n; ++i) {
    pending_.distance[i] = query == Query::nearest || rays.target[i] == no_hit ? rays.distance[i] : 0;
    owner_[i] = i;
  }
  std::fill_n(start_.begin(), n, 0.0);
  std::fill_n(last_crossing_.begin(), n, 0.0F);
}

// It starts on the very same line, so that crossings do not make it drift.
void VeilWalk::resume(const Rays& rays, uint32_t owner, double start, float last_crossing) {
  if (!(start < rays.distance[owner])) return;
  const size_t i = pending_.size;
  const Vec direction = rays.direction.get(owner);
  pending_.add(rays.origin.get(owner) + direction * start, direction, rays.distance[owner] - start);
  owner_[i] = owner;
  start_[i] = start;
  last_crossing_[i] = last_crossing;
}

/// Moves the pending rays that hit something to the crossings, and `start_` with them.
void VeilWalk::keep_hits(Rays& rays) {
  Crossings& next = crossings_;
  next.rays.size = 0;
  for (size_t i = 0; i < pending_.size; ++i) {
    if (rays.counts_steps) rays.steps[owner_[i]] += pending_.steps[i];
    if (pending_.target[i] == no_hit) continue;
    const size_t j = next.rays.size;
    next.rays.add(pending_.origin.get(i), pending_.direction.get(i), pending_.distance[i]);
    copy_hit(pending_, i, next.rays, j);
    next.owner[j] = owner_[i];
    next.from[j] = last_crossing_[i];
    next.to[j] = static_cast<float>(start_[i] + pending_.distance[i]);
    start_[j] = start_[i];
  }
  next.size = next.rays.size;
}

/// How far a crossing's ray must go to be its margin beyond the surface.
double VeilWalk::clearance(size_t i) const {
  constexpr double least_cosine = 1e-3;
  const Rays& rays = crossings_.rays;
  const Surfaces& surfaces = crossings_.surfaces;
  const Vec direction = rays.direction.get(i);
  const Vec ahead = surfaces.normal.get(i) * sign(dot(surfaces.normal.get(i), direction));
  const Vec hit = rays.origin.get(i) + direction * rays.distance[i];
  const double short_by = max(dot(surfaces.position.get(i) - hit, ahead), 0) + surfaces.margin[i];
  return rays.distance[i] + short_by / max(dot(ahead, direction), least_cosine);
}

}  // namespace beltrace
