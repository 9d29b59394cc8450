#pragma once

#include "simd/lanes.h"
#include "trace/body.h"

namespace beltrace::BELTRACE_SIMD {

/// A test that is far cheaper than a chord, and passes every ray from `i` on that reaches the body.
inline Mask comes_near(const Body& body, const Rays& rays, size_t i) {
  const Points direction = load(rays.direction, i);
  const Points offset = body.in_world.centre.as<Lanes>() - load(rays.origin, i);
  const Lanes along = dot(offset, direction);
  const Lanes reach = abs(along) * budget::bounds + body.in_world.radius;
  return length_squared(offset - direction * clamp(along, 0.0, load(rays.distance, i))) <= square(reach);
}

}  // namespace beltrace::BELTRACE_SIMD
