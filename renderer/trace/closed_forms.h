// Bodies that need no marching.
#pragma once

#include "simd/lanes.h"
#include "trace/body.h"

namespace beltrace::BELTRACE_SIMD {

/// Takes the register of hits at `t` that come before what the rays have.
inline void keep_nearer(Rays& rays, size_t i, Mask hit, Lanes t, uint32_t target) {
  const Lanes limit = load(rays.distance, i);
  hit = hit && t < limit;
  store(rays.distance, i, select(hit, t, limit));
  store(rays.target, i, select(hit, Words(target), load(rays.target, i)));
}

inline void intersect_half_space(const Body& body, uint32_t target, Rays& rays) {
  for (size_t i = 0; i < rays.size; i += lane_count) {
    const Lanes t =
        -body.to_closed_form.point(load(rays.origin, i)).z / body.to_closed_form.vector(load(rays.direction, i)).z;
    keep_nearer(rays, i, t > 0.0 && t < 1e12, t, target);
  }
}

/// By way of the closest approach, as a Chord goes, so that a distant camera costs no precision.
[[gnu::flatten]] inline void intersect_ball(const Body& body, uint32_t target, Rays& rays) {
  const Transform to_ball = body.to_closed_form;
  for (size_t i = 0; i < rays.size; i += lane_count) {
    const Points origin = to_ball.point(load(rays.origin, i));
    const Points heading = to_ball.vector(load(rays.direction, i));
    const Lanes per_speed2 = reciprocal(length_squared(heading));
    const Lanes to_closest = -dot(origin, heading) * per_speed2;
    const Lanes depth2 = 1.0 - length_squared(origin + heading * to_closest);
    const Lanes half = sqrt(max(depth2, 0.0) * per_speed2);
    const Mask inside = length_squared(origin) < 1.0;
    keep_nearer(rays, i, inside || (depth2 > 0.0 && to_closest > 0.0),
                max(to_closest + select(inside, half, -half), 0.0), target);
  }
}

}  // namespace beltrace::BELTRACE_SIMD
