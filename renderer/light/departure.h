#pragma once

#include "simd/lanes.h"
#include "trace/rays.h"

namespace beltrace::BELTRACE_SIMD {

/// A register of hits, as the rays that leave them need them.
class Departure {
 public:
  Departure(const Rays& hits, const Surfaces& surfaces, size_t i) : hits_(hits), surfaces_(surfaces), i_(i) {}

  /// For rays that are about to be packed onto the end of `rays`.
  void note(Rays& rays, const Points& direction, Mask keep) const {
    const Lanes rise = rise_along(direction, load(surfaces_.normal, i_), load(surfaces_.steepness, i_));
    Departures& to = rays.departures;
    to.known = true;
    store(to.target, rays.size, pack(load(hits_.target, i_), keep));
    store(to.rise, rays.size, pack(rise, keep));
    store(to.second_nearest, rays.size, pack(load(surfaces_.second_nearest, i_), keep));
  }

 private:
  const Rays& hits_;
  const Surfaces& surfaces_;
  size_t i_;
};

}  // namespace beltrace::BELTRACE_SIMD
