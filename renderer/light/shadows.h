#pragma once

#include "light/media.h"
#include "light/shading.h"
#include "trace/veil_walk.h"

namespace beltrace::BELTRACE_SIMD {

/// A queue of shadow rays, each with the light that it brings if it gets through.
class Shadows {
 public:
  enum class Goal : uint8_t {
    light,  ///< The end of the ray.
    lamp,   ///< Every surface of one target that the ray meets. The light is multiplied by what they emit.
    unshadowed_lamp,  ///< The same, as if nothing else were there.
  };

  explicit Shadows(Goal goal) : goal_(goal) {
    rays_.counts_steps = false;
    rays_.is_light = true;
  }

  void add(const Departure& departure, const Points& origin, const Points& direction, Lanes distance,
           const Points& light, Words slot, Mask keep, Words lamp = no_hit) {
    const size_t i = rays_.size;
    if (!any(keep)) return;
    if (slot_.size() < i + lane_count + max_lanes) {
      rays_.reserve(2 * i + lane_count);
      make_room(2 * i + lane_count, light_, slot_, lamp_);
    }
    departure.note(rays_, direction, keep);
    store(rays_.origin, i, pack(origin, keep));
    store(rays_.direction, i, pack(direction, keep));
    store(rays_.distance, i, pack(distance, keep));
    store(light_, i, pack(light, keep));
    store(slot_, i, pack(slot, keep));
    store(lamp_, i, pack(lamp, keep));
    rays_.size += count(keep);
  }

  /// For the rays that were added last, if they go to a lamp through glass that absorbs. It is for all or none.
  void absorb(const Points& absorption, Mask kept) {
    if (!any(kept)) return;
    make_room(slot_.size(), absorption_);
    store(absorption_, rays_.size - count(kept), pack(absorption, kept));
    absorbs_ = true;
  }

  bool is_full() const { return rays_.size > 8192; }

  /// Traces and empties the queue. Calls `take(slots, arrives, light)` in its order, and returns the number of
  /// rays.
  template <class Take>
  size_t resolve(const LitScene& scene, const Take& take) {
    const size_t n = rays_.size;
    if (n == 0) return 0;
    const size_t more = trace(scene);
    for (size_t i = 0; i < n; i += lane_count) {
      const Mask active = Mask::first(n - i);
      const Points light = goal_ == Goal::light ? through(i) : emitted(scene, i, active);
      take(load(slot_, i), active && is_light(light), light);
    }
    rays_.size = 0;
    absorbs_ = false;
    return n + more;
  }

 private:
  size_t trace(const LitScene& scene) {
    const World& world = *scene.world;
    const auto judge = [&](VeilWalk::Crossings& crossings) {
      for (size_t i = 0; i < crossings.size; i += lane_count) cross(scene, crossings, i);
    };
    if (goal_ == Goal::light) return walk_.trace(world, rays_, Query::any, judge);
    make_room(rays_.size, gathered_);
    for (size_t i = 0; i < rays_.size; i += lane_count) store(gathered_, i, splat(Lanes(0.0)));
    const size_t more = goal_ == Goal::lamp ? walk_.trace(world, rays_, Query::nearest, judge)
                                            : walk_.trace(world, rays_, Query::nearest, judge, 0, targets::lamps);
    for (size_t i = 0; i < rays_.size; ++i) {
      if (rays_.target[i] != lamp_[i]) rays_.target[i] = no_hit;
    }
    world.describe(rays_, surfaces_);
    return more;
  }

  /// Takes in what the ray's own lamp emits here, and leaves in `light_` what goes on.
  void cross(const LitScene& scene, VeilWalk::Crossings& crossings, size_t i) {
    const Mask active = Mask::first(crossings.size - i);
    const Words owner = select(active, load(crossings.owner, i), 0U);
    const Shading shading(scene, crossings.surfaces, i, load(crossings.rays.direction, i), active);
    const Mask glows =
        load(crossings.rays.target, i) == gather(lamp_.data(), owner) && largest(shading.emission) > 0.0;
    const Points emitted = shading.emission * select(glows, shading.opacity, 0.0);
    Points passed = shading.veil * (1.0 - shading.opacity);
    if (goal_ == Goal::unshadowed_lamp) passed = select(glows, passed, splat(Lanes(1.0)));
    const auto owners = owner.values();
    active.each([&](size_t lane) {
      const uint32_t ray = owners[lane];
      if (goal_ != Goal::light) gathered_.set(ray, gathered_.get(ray) + light_.get(ray) * lane_of(emitted, lane));
      light_.set(ray, light_.get(ray) * lane_of(passed, lane));
      crossings.passes[i + lane] = largest(light_.get(ray)) > 0 ? 1 : 0;
    });
  }

  Points through(size_t i) const {
    return select(load(rays_.target, i) == Words(no_hit), load(light_, i), splat(Lanes(0.0)));
  }

  /// At the veils on the way, and at the ray's end if that is on its lamp.
  Points emitted(const LitScene& scene, size_t i, Mask active) const {
    const Mask on_lamp = active && load(rays_.target, i) == load(lamp_, i);
    const Shading shading(scene, surfaces_, i, load(rays_.direction, i), on_lamp);
    const Points light = load(light_, i) * shading.emission;
    return load(gathered_, i) +
           (absorbs_ ? light * transmittance(load(absorption_, i), load(rays_.distance, i)) : light);
  }

  Goal goal_;
  Rays rays_;
  Surfaces surfaces_;
  Columns light_;     ///< What is left of each ray's light.
  Columns gathered_;  ///< What it has brought from its lamp so far.
  Columns absorption_;
  bool absorbs_ = false;
  Column<uint32_t> slot_, lamp_;
  VeilWalk walk_;
};

}  // namespace beltrace::BELTRACE_SIMD
