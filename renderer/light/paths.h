// The path tracer's working storage.
#pragma once

#include "light/sampler.h"
#include "light/tally.h"
#include "simd/lanes.h"
#include "trace/rays.h"

namespace beltrace::BELTRACE_SIMD {

/// The sampler's pairs of dimensions: the camera's, then each bounce's.
enum Pair : uint32_t {
  pixel_pair,
  lens_pair,
  light_pair,
  direction_pair,
  choice_pair,
  veil_pair,
  pairs_a_bounce = 4
};

/// A register of paths.
struct Path {
  Points origin, direction;
  Points throughput;
  Lanes pdf;      ///< With which `direction` was drawn; negative while the path is still the camera's own ray.
  Lanes budget;   ///< It may scatter while this is positive.
  Lanes guiding;  ///< 1 until the denoiser's guides are taken from it, and then 0.
  Words slot;     ///< Its sample in the tallies.
  Sampler<Words> sampler;

  Mask from_camera() const { return pdf < 0.0; }
  /// Of the pixel, for a camera ray that has come through veils.
  Lanes share() const { return (throughput.x + throughput.y + throughput.z) / 3.0; }
};

struct Paths {
  Rays rays;
  Columns throughput;
  Column<float> pdf, budget, guiding;
  Column<uint32_t> slot, seed, index;

  void clear(size_t capacity) {
    rays.size = 0;
    rays.sightlines = nullptr;
    rays.departures.known = false;
    rays.reserve(capacity);
    make_room(capacity, throughput, pdf, budget, guiding, slot, seed, index);
  }

  Path at(size_t i) const {
    return {load(rays.origin, i), load(rays.direction, i), load(throughput, i), load(pdf, i),
            load(budget, i),      load(guiding, i),        load(slot, i),       {load(seed, i), load(index, i)}};
  }

  /// Any of them, one a lane.
  Path picked(Words which) const {
    const auto pick = [&](const auto& column) { return gather(column.data(), which); };
    const auto pick_all = [&](const Columns& c) { return Points{pick(c.x), pick(c.y), pick(c.z)}; };
    return {pick_all(rays.origin),
            pick_all(rays.direction),
            pick_all(throughput),
            pick(pdf),
            pick(budget),
            pick(guiding),
            pick(slot),
            {pick(seed), pick(index)}};
  }

  void append(const Path& path, Mask keep, Lanes distance = far_away) {
    const size_t i = rays.size;
    store(rays.origin, i, pack(path.origin, keep));
    store(rays.direction, i, pack(path.direction, keep));
    store(rays.distance, i, pack(distance, keep));
    store(throughput, i, pack(path.throughput, keep));
    store(pdf, i, pack(path.pdf, keep));
    store(budget, i, pack(path.budget, keep));
    store(guiding, i, pack(path.guiding, keep));
    store(slot, i, pack(path.slot, keep));
    store(seed, i, pack(path.sampler.seed, keep));
    store(index, i, pack(path.sampler.reversed_index, keep));
    rays.size += count(keep);
  }

  /// With what the rays at `i` in `traced` hit.
  void append_hits(const Path& path, Mask keep, const Rays& traced, size_t i) {
    store(rays.target, rays.size, pack(load(traced.target, i), keep));
    store(rays.triangle, rays.size, pack(load(traced.triangle, i), keep));
    store(rays.u, rays.size, pack(load(traced.u, i), keep));
    store(rays.v, rays.size, pack(load(traced.v, i), keep));
    store(rays.w, rays.size, pack(load(traced.w, i), keep));
    append(path, keep, load(traced.distance, i));
  }
};

/// A column for each thing measured, with a slot for each sample in flight.
struct Tallies {
  std::array<Column<float>, tally::count> columns;

  void add(size_t which, Words slots, Mask active, Lanes value) {
    const auto slot = slots.values();
    active.each([&](size_t lane) { columns[which][slot[lane]] += value.get(lane); });
  }
  void add(size_t first, Words slots, Mask active, const Points& value) {
    const auto slot = slots.values();
    active.each([&](size_t lane) {
      for (int i = 0; i < 3; ++i) columns[first + i][slot[lane]] += value[i].get(lane);
    });
  }
};

/// Whether there is light in it, and all of it a number. Nothing else reaches a tally.
inline Mask is_light(const Points& radiance) {
  const Lanes sum = radiance.x + radiance.y + radiance.z;
  return sum > 0.0 && sum < 1e30;
}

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
