#pragma once

#include "light/guides.h"
#include "light/shadow_catcher.h"

namespace beltrace::BELTRACE_SIMD {

/// What a picture makes of the PathTracer's paths: each sample's colour and coverage, and beside those its AOVs,
/// which are the passes, the denoiser's guides and the light on a shadow catcher.
class Sensor {
 public:
  /// With `guides_only`, paths end once they have given the coverage and the guides.
  Sensor(const LitScene& scene, const RenderSettings& settings, bool guides_only, Tallies& tallies,
         CatcherLight::Queues& queues)
      : scene_(scene),
        settings_(settings),
        guides_only_(guides_only),
        tallies_(tallies),
        catcher_(scene, queues, tallies) {}

  bool counts_steps() const { return settings_.passes.steps; }
  bool wants_shadows() const { return !guides_only_; }

  /// A path's next two random numbers. A sketch must have no noise, so it takes the middle of each range.
  Vec2<Lanes> draw(const Path& path, uint32_t pair) const {
    return settings_.sketch ? Vec2<Lanes>{0.5, 0.5} : path.sampler.point(pair);
  }

  /// Comes first for each sample, with the light that its ray meets. The rays are in the order of their slots.
  void on_camera_rays(const Rays& rays, size_t i, const Path& path, Mask hit, const Points& light) {
    for (int c = 0; c < 3; ++c) {
      const Lanes channel = select(is_light(light), light[c], 0.0);
      store(tallies_.columns[tally::red + c], i, channel);
      if (settings_.takes_guides()) store(tallies_.columns[tally::glow + c], i, channel);
    }
    const Lanes uncovered = has_veils_ ? path.share() : 1.0;
    const bool sky_shows = settings_.backdrop == Backdrop::sky;
    store(tallies_.columns[tally::coverage], i, sky_shows ? 1.0 : select(hit, Lanes(1.0), 1.0 - uncovered));
    if (rays.counts_steps) store(tallies_.columns[tally::steps], i, load(rays.steps, i));
  }

  void add_light(Words slot, Mask active, const Points& light) { tallies_.add(tally::red, slot, active, light); }

  /// For light that a path's own ray has met, and that has been added.
  void on_light_met(const Path& path, Mask active, const Points& light, uint32_t bounces) {
    if (!settings_.takes_guides()) return;
    if (bounces == 0) return tallies_.add(tally::glow, path.slot, active, light);
    guide_by_light(tallies_, path, active, light, settings_.gain, bounces);
  }

  /// Returns the chance that the path stops at the veil. A sketch leaves nothing to chance: it adds the veil's look
  /// by its opacity, and goes on to what is behind.
  Lanes on_veil(const Path& path, const Shading& shading, Mask active, Lanes chance) {
    if (!settings_.sketch) return chance;
    add_look(tallies_, scene_, path.slot, path.throughput * shading.opacity, shading,
             active && shading.opacity < 1.0);
    return floor(shading.opacity);
  }

  /// Returns the lanes that may scatter.
  Mask on_vertex(Path& path, const Shading& shading, const Departure& departure, Lanes distance, Mask active) {
    const Mask seen = active && path.from_camera();
    if (settings_.passes.normal || settings_.passes.albedo) {
      tallies_.add(tally::normal, path.slot, seen, shading.frame.z * path.share());
      tallies_.add(tally::albedo, path.slot, seen, shading.bsdf.color * path.share());
    }
    if (const Mask caught = seen && shading.catcher; any(caught)) {
      show_background(path, caught);
      if (!guides_only_) catcher_.sample(path, shading, departure, draw(path, light_pair), caught);
      active = active && !caught;
    }
    if (settings_.takes_guides()) take_guides(tallies_, scene_, path, shading, distance, active);
    return guides_only_ ? active && path.guiding > 0.0 : active;
  }

  /// Once the paths have ended. Returns how many rays it has traced itself.
  size_t finish() { return catcher_.finish(); }

 private:
  /// The camera sees through a shadow catcher.
  void show_background(const Path& path, Mask caught) {
    tallies_.add(tally::caught, path.slot, caught, path.share());
    if (settings_.backdrop != Backdrop::sky) return tallies_.add(tally::coverage, path.slot, caught, -path.share());
    for (const Light& sky : scene_.lights) {
      if (!is_sky(sky)) continue;
      const auto behind = [&](const auto& kind) {
        return kind.meet(path.origin, path.direction, Lanes(far_away), caught);
      };
      const Points light = std::visit(behind, sky).radiance * path.throughput;
      add_light(path.slot, caught && is_light(light), light);
      on_light_met(path, caught && is_light(light), light, 0);
    }
  }

  const LitScene& scene_;
  const RenderSettings& settings_;
  bool guides_only_;
  bool has_veils_ = scene_.world->has(targets::veils);
  Tallies& tallies_;
  CatcherLight catcher_;
};

}  // namespace beltrace::BELTRACE_SIMD
