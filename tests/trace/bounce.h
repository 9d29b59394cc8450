#pragma once

#include "trace/rays.h"

namespace beltrace {

/// Adds a ray from the outside of hit `i`, with what the path tracer would tell of it.
inline void add_bounce(Rays& rays, const Rays& hits, const Surfaces& surfaces, size_t i, const Vec& direction) {
  const size_t j = rays.size;
  const Vec normal = surfaces.normal.get(i);
  rays.add(surfaces.position.get(i) + normal * surfaces.margin[i], direction);
  rays.departures.known = true;
  rays.departures.target[j] = hits.target[i];
  rays.departures.rise[j] = static_cast<float>(rise_along<double>(direction, normal, surfaces.steepness[i]));
  rays.departures.second_nearest[j] = surfaces.second_nearest[i];
}

}  // namespace beltrace
