#pragma once

#include "light/emitters.h"
#include "light/shadows.h"

namespace beltrace::BELTRACE_SIMD {

/// Measures the light on a shadow catcher, into the tallies `lit` and `unshadowed`. The same samples serve both, so
/// where no shadow falls their ratio is exactly 1.
class CatcherLight {
 public:
  /// Kept by each thread from batch to batch.
  struct Queues {
    Shadows to_lights{Shadows::Goal::light};
    Shadows to_lamps{Shadows::Goal::lamp};
    Shadows to_unshadowed_lamps{Shadows::Goal::unshadowed_lamp};
  };

  CatcherLight(const LitScene& scene, Queues& queues, Tallies& tallies)
      : scene_(scene), queues_(queues), tallies_(tallies), emitters_(*scene.world) {}

  /// Queues one shadow ray to each light, and one to a lamp.
  [[gnu::flatten, gnu::noinline]] void sample(const Path& path, const Shading& shading, const Departure& departure,
                                              const Vec2<Lanes>& u, Mask active) {
    const Points point = shading.start(Mask::first(0));
    for (const Light& light : scene_.lights) {
      const auto arrival = std::visit(
          [&](const auto& kind) {
            if (kind.reach() != Reach::met_only) return kind.sample(point, u);
            const Points wi = sample_cosine(u);
            auto met = kind.meet(point, shading.frame.to_world(wi), Lanes(far_away), active);
            met.pdf = wi.z * (1 / pi);
            return met;
          },
          light);
      const Points gained = arrival.radiance * (dot(arrival.direction, shading.frame.z) / arrival.pdf);
      const Mask lit = active && is_light(gained);
      tallies_.add(tally::unshadowed, path.slot, lit, luminance(gained));
      queues_.to_lights.add(departure, point, arrival.direction, arrival.distance, gained, path.slot, lit);
    }
    if (queues_.to_lights.is_full()) resolve(queues_.to_lights, tally::lit);
    if (emitters_.empty()) return;

    const Emitters::Choice choice = emitters_.sample_above(point, shading.frame, u);
    const Points gained = splat(dot(choice.direction, shading.frame.z) / choice.pdf);
    for (Shadows* queue : {&queues_.to_lamps, &queues_.to_unshadowed_lamps})
      queue->add(departure, point, choice.direction, far_away, gained, path.slot, active && is_light(gained),
                 choice.target);
  }

  /// Traces what is queued. Returns the number of rays since the last call.
  size_t finish() {
    resolve(queues_.to_lights, tally::lit);
    resolve(queues_.to_lamps, tally::lit);
    resolve(queues_.to_unshadowed_lamps, tally::unshadowed);
    return std::exchange(rays_, 0);
  }

 private:
  [[gnu::noinline]] void resolve(Shadows& queue, size_t tally) {
    rays_ += queue.resolve(scene_, [&](Words slot, Mask arrives, const Points& light) {
      tallies_.add(tally, slot, arrives, luminance(light));
    });
  }

  const LitScene& scene_;
  Queues& queues_;
  Tallies& tallies_;
  Emitters emitters_;
  size_t rays_ = 0;
};

}  // namespace beltrace::BELTRACE_SIMD
