#pragma once

#include <algorithm>

#include "light/paths.h"
#include "light/shading.h"

namespace beltrace::BELTRACE_SIMD {

inline constexpr int most_veils = 64;

/// Light that will be added to its sample if its ray gets through.
class Shadows {
 public:
  /// Set in a slot whose light goes to a shadow catcher's tally.
  static constexpr uint32_t for_catcher = 1U << 31U;

  /// With a `target`, the ray must hit that, and the light is multiplied by what it emits there.
  void add(const Points& origin, const Points& direction, Lanes distance, const Points& light, Words slot,
           Mask keep, Words target = no_hit) {
    const size_t i = rays_.size;
    rays_.reserve(i + lane_count);
    make_room(i + lane_count, light_, slot_, wanted_);
    store(rays_.origin, i, pack(origin, keep));
    store(rays_.direction, i, pack(direction, keep));
    store(rays_.distance, i, pack(distance, keep));
    store(light_, i, pack(light, keep));
    store(slot_, i, pack(slot, keep));
    store(wanted_, i, pack(target, keep));
    rays_.size += count(keep);
  }

  size_t size() const { return rays_.size; }

  /// Traces and empties the queue, adding in the order of the queue. `look` must be set if the scene has veils, or
  /// if any ray has a target. Returns the number of rays.
  size_t resolve(const LitScene& scene, bool look, double clamp, Tallies& tallies) {
    const size_t n = rays_.size;
    if (n == 0) return 0;
    if (look) {
      follow(scene);
    } else {
      scene.world->intersect(rays_, Query::any);
    }
    for (size_t i = 0; i < n; i += lane_count) {
      const Points light = load(light_, i);
      const Words slot = load(slot_, i);
      Mask arrives = Mask::first(n - i) && is_light(light);
      if (!look) arrives = arrives && load(rays_.target, i) == Words(no_hit);
      const Mask plain = (slot & Words(for_catcher)) == Words(0U);
      tallies.add(tally::red, slot, arrives && plain, limited(light, clamp));
      tallies.add(tally::lit, slot ^ Words(for_catcher), arrives && !plain, luminance(light));
    }
    rays_.size = 0;
    return n;
  }

  static Points limited(const Points& light, double clamp) {
    return clamp > 0 ? light * min(clamp / largest(light), 1.0) : light;
  }

 private:
  /// Takes each ray through the veils in its way, and leaves in `light_` what arrives. `entry_` says whose light
  /// each ray that is still going carries.
  void follow(const LitScene& scene) {
    make_room(rays_.size, entry_, limit_);
    for (size_t i = 0; i < rays_.size; i += lane_count) store(entry_, i, Words::counting_from(i));
    for (int crossed = 0; rays_.size > 0; ++crossed) {
      std::copy_n(rays_.distance.begin(), rays_.size, limit_.begin());
      scene.world->intersect(rays_);
      scene.world->describe(rays_, surfaces_);
      const size_t n = std::exchange(rays_.size, 0);
      for (size_t i = 0; i < n; i += lane_count) cross(scene, i, Mask::first(n - i), crossed < most_veils);
    }
  }

  void cross(const LitScene& scene, size_t i, Mask active, bool may_go_on) {
    const Words entry = select(active, load(entry_, i), 0U);
    const Words wanted = gather(wanted_.data(), entry);
    const Words target = load(rays_.target, i);
    const Mask hit = active && !(target == Words(no_hit));
    const Points direction = load(rays_.direction, i);
    const Shading shading(scene, surfaces_, i, direction, hit);

    const Mask arrived = target == wanted && (!hit || largest(shading.emission) > 0.0);
    const Mask goes_on = hit && !arrived && shading.opacity < (may_go_on ? 1.0 : 0.0);
    const Points ending = select(hit, shading.emission * shading.opacity, splat(Lanes(1.0)));
    const Points factor = select(arrived, ending, shading.veil * select(goes_on, 1.0 - shading.opacity, 0.0));
    const auto entries = entry.values();
    active.each([&](size_t lane) { light_.set(entries[lane], light_.get(entries[lane]) * lane_of(factor, lane)); });

    const size_t next = rays_.size;
    const Lanes remaining = load(limit_, i) - load(rays_.distance, i);
    store(rays_.origin, next, pack(shading.start(goes_on), goes_on));
    store(rays_.direction, next, pack(direction, goes_on));
    store(rays_.distance, next, pack(remaining, goes_on));
    store(entry_, next, pack(entry, goes_on));
    rays_.size += count(goes_on);
  }

  Rays rays_;
  Surfaces surfaces_;
  Columns light_;
  Column<uint32_t> slot_, wanted_, entry_;
  Column<float> limit_;
};

}  // namespace beltrace::BELTRACE_SIMD
