#include "trace/veil_walk.h"

#include <algorithm>
#include <utility>

#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

/// Only a ray that skims along a surface crosses this many. It is let through the rest.
constexpr int most_crossings = 4096;

/// The caller's rays, the parts of them that are pending, and those parts' crossings.
struct Walk {
  Rays& rays;
  VeilWalk::Pending& pending;
  VeilWalk::Crossings& next;
  bool has_gaps;  ///< Whether any other target could be in one.
  VeilWalk::Pending::Stretch& rest = pending.rest;
  VeilWalk::Pending::Stretch& gap = pending.gap;

  /// Queues all of the rays in their own order, which their sightlines need. Those that are blocked get no length.
  [[gnu::flatten]] void begin(Query query) {
    const size_t n = rest.rays.size = rays.size;
    rest.rays.reserve(n);
    next.rays.reserve(n);
    gap.rays.size = 0;
    gap.rays.counts_steps = false;
    gap.rays.ignored = &pending.last_target;
    if (has_gaps) gap.rays.reserve(n);
    if (has_gaps) make_room(n, gap.start, gap.finer_start, pending.last_target);
    make_room(n, pending.owner, pending.owed, pending.last_crossing, rest.start, rest.finer_start);
    make_room(n, next.owner, next.from, next.to, next.passes);
    rest.rays.sightlines = rays.sightlines;
    rest.rays.counts_steps = rays.counts_steps;
    rest.rays.is_light = gap.rays.is_light = rays.is_light;
    for (size_t i = 0; i < n; i += lane_count) {
      const Lanes distance = load(rays.distance, i);
      const Mask is_open = load(rays.target, i) == Words(no_hit);
      store(rest.rays.origin, i, load(rays.origin, i));
      store(rest.rays.direction, i, load(rays.direction, i));
      store(rest.rays.distance, i, query == Query::nearest ? distance : select(is_open, distance, 0.0));
      store(pending.owner, i, Words::counting_from(i));
      for (Column<float>* zero : {&pending.last_crossing, &rest.start, &rest.finer_start}) store(*zero, i, 0.0);
    }
  }

  /// A hit in a ray's gap takes the place of whatever the rest of it found.
  void look_in_gaps(const World& world, targets::Set crossed) {
    std::fill_n(pending.owed.begin(), rest.rays.size, -1.0F);
    if (gap.rays.size == 0) return;
    world.intersect(gap.rays, Query::nearest, crossed);
    for (size_t i = 0; i < gap.rays.size; ++i) {
      if (gap.rays.target[i] == no_hit) continue;
      const float width = (rest.start[i] - gap.start[i]) + (rest.finer_start[i] - gap.finer_start[i]);
      pending.owed[i] = std::max(width - gap.rays.distance[i], 0.0F);
      rest.start[i] = gap.start[i];
      rest.finer_start[i] = gap.finer_start[i];
      rest.rays.origin.set(i, gap.rays.origin.get(i));
      rest.rays.take_hit(i, gap.rays, i);
    }
  }

  /// Moves the pending rays that hit something to the crossings. Their starts are packed where they are.
  [[gnu::flatten]] void keep_hits() {
    const Rays& traced = rest.rays;
    for (size_t i = 0; i < traced.size && rays.counts_steps; ++i) rays.steps[pending.owner[i]] += traced.steps[i];
    size_t kept = 0;
    for (size_t i = 0; i < traced.size; i += lane_count) {
      const Mask hit = Mask::first(traced.size - i) && !(load(traced.target, i) == Words(no_hit));
      if (!any(hit)) continue;
      const auto keep = [&](auto& to, const auto& from) { store(to, kept, pack(load(from, i), hit)); };
      const Lanes to = load(rest.start, i) + (load(rest.finer_start, i) + load(traced.distance, i));
      store(next.to, kept, pack(max(to, load(pending.last_crossing, i)), hit));
      keep(next.from, pending.last_crossing);
      keep(next.owner, pending.owner);
      keep(next.rays.origin, traced.origin);
      keep(next.rays.direction, traced.direction);
      keep(next.rays.distance, traced.distance);
      keep(next.rays.target, traced.target);
      keep(next.rays.triangle, traced.triangle);
      keep(next.rays.u, traced.u);
      keep(next.rays.v, traced.v);
      keep(next.rays.w, traced.w);
      keep(pending.owed, pending.owed);
      keep(rest.start, rest.start);
      keep(rest.finer_start, rest.finer_start);
      kept += count(hit);
    }
    next.size = next.rays.size = kept;
  }

  /// Ends the rays that the judge has stopped, and queues the rest of the others.
  [[gnu::flatten]] void go_on() {
    rest.rays.sightlines = nullptr;
    rest.rays.size = 0;
    for (size_t i = 0; i < next.size; i += lane_count) {
      const Mask active = Mask::first(next.size - i);
      const Mask stops = active && load(next.passes, i) == 0.0;
      stops.each([&](size_t lane) { stop(i + lane); });
      if (any(active != stops)) resume(i, active != stops);
    }
    gap.rays.size = has_gaps ? rest.rays.size : 0;
  }

  void stop(size_t i) {
    const uint32_t owner = next.owner[i];
    rays.take_hit(owner, next.rays, i);
    rays.distance[owner] = next.to[i];
  }

  /// Each starts on its owner's very line, so that crossings do not make it drift.
  void resume(size_t i, Mask these) {
    const auto [start, lost] = exact_sum(load(rest.start, i), load(next.rays.distance, i));
    const Lanes owed = load(pending.owed, i);
    const Lanes ahead = max(clearance(i), owed);
    const Lanes finer_hit = load(rest.finer_start, i) + lost;
    const Lanes finer_start = finer_hit + ahead;
    const Words owner = select(these, load(next.owner, i), 0U);
    const auto of_owner = [&](const Column<float>& column) { return gather(column.data(), owner); };
    const Points origin{of_owner(rays.origin.x), of_owner(rays.origin.y), of_owner(rays.origin.z)};
    const Points direction = load(next.rays.direction, i);
    const Lanes left = of_owner(rays.distance) - start - finer_start;
    these = these && left > 0.0;

    const auto queue = [&](auto& to, const auto& value) { store(to, rest.rays.size, pack(value, these)); };
    queue(rest.rays.origin, point_along(origin, direction, start, finer_start));
    queue(rest.rays.direction, direction);
    queue(rest.rays.distance, left);
    queue(pending.owner, owner);
    queue(pending.last_crossing, load(next.to, i));
    queue(rest.start, start);
    queue(rest.finer_start, finer_start);
    if (has_gaps) {
      // The hit may be a little late, so the gap reaches as far back. It would find the last veil again after a hit
      // in one.
      const Lanes behind = min(ahead, load(next.rays.distance, i));
      queue(gap.rays.origin, point_along(origin, direction, start, finer_hit - behind));
      queue(gap.rays.direction, direction);
      queue(gap.rays.distance, select(owed < 0.0, behind + ahead, 0.0));
      queue(gap.start, start);
      queue(gap.finer_start, finer_hit - behind);
      queue(pending.last_target, load(next.rays.target, i));
    }
    rest.rays.size += count(these);
  }

  /// How far past its hit a crossing's ray must go to be its margin beyond the surface.
  Lanes clearance(size_t i) const {
    const Points direction = load(next.rays.direction, i);
    const Points normal = load(next.surfaces.normal, i);
    const Lanes cosine = dot(normal, direction);
    const Points hit = point_along(load(next.rays.origin, i), direction, load(next.rays.distance, i), 0.0);
    const Lanes short_by = max(dot(load(next.surfaces.position, i) - hit, normal) * sign(cosine), 0.0);
    return (short_by + load(next.surfaces.margin, i)) / max(abs(cosine), budget::least_crossing_cosine);
  }

  /// Rounded as finely as the point's own size allows, however far the origin is.
  static Points point_along(const Points& origin, const Points& direction, Lanes far, Lanes farther) {
    const Points near{multiply_add(direction.x, far, origin.x), multiply_add(direction.y, far, origin.y),
                      multiply_add(direction.z, far, origin.z)};
    return near + direction * farther;
  }

  /// Knuth's: the sum, and what its rounding lost.
  static std::pair<Lanes, Lanes> exact_sum(Lanes a, Lanes b) {
    const Lanes sum = a + b;
    const Lanes from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }
};

}  // namespace

size_t walk_veils(const World& world, Rays& rays, Query query, const VeilWalk::Judge& judge, targets::Set crossed,
                  VeilWalk::Pending& pending, VeilWalk::Crossings& crossings) {
  Walk walk{rays, pending, crossings, world.may_touch(crossed)};
  walk.begin(query);
  size_t traced = 0;
  for (int crossing = 0; walk.rest.rays.size > 0 && crossing < most_crossings; ++crossing) {
    world.intersect(walk.rest.rays, Query::nearest, crossed);
    traced += crossing > 0 ? walk.rest.rays.size : 0;
    walk.look_in_gaps(world, crossed);
    walk.keep_hits();
    world.describe(crossings.rays, crossings.surfaces);
    judge(crossings);
    walk.go_on();
  }
  return traced;
}

}  // namespace beltrace::BELTRACE_SIMD
