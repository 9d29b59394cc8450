#pragma once

#include <algorithm>

#include "light/emitters.h"
#include "light/paths.h"
#include "light/shading.h"
#include "light/shadows.h"

namespace beltrace::BELTRACE_SIMD {

/// Kept by each thread from batch to batch.
struct Workspace {
  Paths paths, hits;
  Surfaces surfaces;
  Shadows to_lights, to_emitters;
  Tallies tallies;
};

/// Takes a batch of paths to their ends, a bounce at a time. The `direct` integrator has no diffuse bounce.
class PathTracer {
 public:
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

  PathTracer(const LitScene& scene, const RenderSettings& settings, Workspace& workspace)
      : scene_(scene), settings_(settings), work_(workspace), emitters_(*scene.world) {
    for (const Material& material : scene.materials) {
      has_veils_ = has_veils_ || material.is_veil();
      can_meet_light_ = can_meet_light_ || material.emission > 0;
    }
    for (const Light& light : scene.lights) {
      can_meet_light_ = can_meet_light_ || reach_of(light) != Reach::sampled_only;
      can_sample_light_ = can_sample_light_ || reach_of(light) != Reach::met_only;
      has_sized_light_ = has_sized_light_ || reach_of(light) == Reach::both;
    }
  }

  double first_budget() const { return settings_.integrator == Integrator::path ? settings_.bounces + 1 : 1; }

  /// Traces the workspace's paths, whose slots must count from 0, into its tallies.
  RayCounts trace() {
    const size_t capacity = work_.paths.rays.size;
    counts_ = {capacity};
    for (bounce_ = 0; work_.paths.rays.size > 0 && bounce_ < first_budget() + most_veils; ++bounce_) {
      scene_.world->intersect(work_.paths.rays);
      counts_.rays += work_.paths.rays.size;
      work_.hits.clear(capacity);
      for (size_t i = 0; i < work_.paths.rays.size; i += lane_count) arrive(i);
      if (bounce_ == 0) counts_.camera_hits = work_.hits.rays.size;

      scene_.world->describe(work_.hits.rays, work_.surfaces);
      work_.paths.clear(capacity);
      for (size_t i = 0; i < work_.hits.rays.size; i += lane_count) {
        shade(i);
        if (work_.to_lights.size() > 4 * capacity) resolve(work_.to_lights, has_veils_);
      }
      resolve(work_.to_lights, has_veils_);
      resolve(work_.to_emitters, true);
    }
    return counts_;
  }

 private:
  /// A light of no size has a highlight this wide, or a smooth surface would show one rare, blinding sample.
  static constexpr double least_highlight = 0.01;

  Vec2<Lanes> draw(const Path& path, Pair pair) const {
    return path.sampler.point(pair + bounce_ * pairs_a_bounce);
  }

  void resolve(Shadows& shadows, bool look) {
    counts_.rays += shadows.resolve(scene_, look, bounce_ > 0 ? settings_.clamp : 0, work_.tallies);
  }
  void add_light(const Path& path, Mask active, const Points& radiance) {
    const Points light = radiance * path.throughput;
    work_.tallies.add(tally::red, path.slot, active && is_light(light),
                      Shadows::limited(light, bounce_ > 1 ? settings_.clamp : 0));
  }

  /// Adds the lights that the traced rays met on their way, and keeps the rays that hit something.
  void arrive(size_t i) {
    const Rays& rays = work_.paths.rays;
    const Path path = work_.paths.at(i);
    const Mask active = Mask::first(rays.size - i);
    const Mask hit = active && !(load(rays.target, i) == Words(no_hit));
    const bool sky_shows = settings_.backdrop == Backdrop::sky;
    if (bounce_ == 0) {
      store(work_.tallies.columns[tally::coverage], i, sky_shows ? 1.0 : select(hit, Lanes(1.0), 0.0));
      store(work_.tallies.columns[tally::steps], i, load(rays.steps, i));
    } else if (has_veils_ && !sky_shows) {
      work_.tallies.add(tally::coverage, path.slot, active && !hit && path.from_camera(), -path.share());
    }

    Points radiance = splat(Lanes(0.0));
    for (const Light& light : scene_.lights) {
      const Reach reach = reach_of(light);
      const Mask sees = sky_shows && is_sky(light) ? active : active && !path.from_camera();
      if (reach == Reach::sampled_only || !any(sees)) continue;
      const Lanes distance = load(rays.distance, i) + path.travelled;
      const auto met = std::visit(
          [&](const auto& kind) { return kind.meet(path.vertex(), path.direction, distance, sees); }, light);
      const Lanes weight =
          reach == Reach::both ? select(path.from_camera(), 1.0, mis_weight(path.density, met.density)) : 1.0;
      radiance += select(sees, met.radiance * weight, splat(Lanes(0.0)));
    }
    if (bounce_ == 0) {
      for (int c = 0; c < 3; ++c) store(work_.tallies.columns[c], i, select(is_light(radiance), radiance[c], 0.0));
    } else {
      add_light(path, active, radiance);
    }
    if (any(hit)) work_.hits.append_hits(path, hit, rays, i);
  }

  void shade(size_t i) {
    const Rays& rays = work_.hits.rays;
    Path path = work_.hits.at(i);
    const Mask active = Mask::first(rays.size - i);
    const Shading shading(scene_, work_.surfaces, i, path.direction, active);
    const Mask passes = has_veils_ ? active && choose_to_pass(path, shading) : Mask::first(0);
    const Mask stops = active && !passes;
    const Mask seen = stops && path.from_camera();
    const Mask caught = seen && shading.catcher;

    if (const Mask glows = stops && largest(shading.emission) > 0.0; any(glows)) {
      const Lanes density = emitters_.density(select(glows, load(rays.target, i), 0U), path.vertex());
      add_light(path, glows, shading.emission * select(seen, 1.0, mis_weight(path.density, density)));
    }
    if (settings_.passes.normal || settings_.passes.albedo) {
      work_.tallies.add(tally::normal, path.slot, seen, shading.frame.z * path.share());
      work_.tallies.add(tally::albedo, path.slot, seen, shading.finish.color * path.share());
    }
    if (any(caught)) catch_shadows(path, shading, caught);
    const Mask scatters = stops && !caught && path.budget > 0.0;
    if (any(scatters) && (can_sample_light_ || !emitters_.empty())) sample_lights(path, shading, scatters);

    Path next = path;
    Mask goes_on = scatter(next, shading, scatters);
    if (any(passes)) {
      next.origin = select(passes, shading.start(passes), next.origin);
      next.direction = select(passes, path.direction, next.direction);
      next.throughput = select(passes, path.throughput * shading.veil, next.throughput);
      next.density = select(passes, path.density, next.density);
      next.travelled = select(passes, path.travelled + load(rays.distance, i), next.travelled);
      next.budget = select(passes, path.budget, next.budget);
      goes_on = goes_on || passes;
    }
    if (any(goes_on)) work_.paths.append(next, goes_on);
  }

  /// Picks between a veil and what is behind it, and weights the path for the choice. A pane's reflection is faint
  /// but may be of a lamp, so it gets more than its share of the samples.
  Mask choose_to_pass(Path& path, const Shading& shading) const {
    const Lanes chance =
        select(shading.mirror && shading.opacity > 0.0, max(shading.opacity, 0.25), shading.opacity);
    const Mask passes = draw(path, veil_pair).x >= chance;
    path.throughput =
        path.throughput * select(passes, (1.0 - shading.opacity) / (1.0 - chance), shading.opacity / chance);
    return passes;
  }

  /// Draws the path's next direction, and plays Russian roulette. Returns the lanes that go on.
  Mask scatter(Path& path, const Shading& shading, Mask active) const {
    const bool direct = settings_.integrator == Integrator::direct;
    path.budget = path.budget - (direct ? select(shading.mirror, Lanes(0.125), 1.0) : 1.0);
    if (!can_meet_light_) active = active && path.budget > 0.0;
    if (!any(active)) return active;

    const auto [choice, fate] = draw(path, choice_pair);
    const Points in = shading.sample(choice, draw(path, direction_pair));
    const auto [value, density] = shading.evaluate(in);
    path.origin = shading.start(in.z < 0.0);
    path.direction = normalize(shading.frame.to_world(in));
    path.throughput = path.throughput * value / density;
    path.density = density;
    path.travelled = 0.0;
    const Lanes survival = bounce_ < 2 ? 1.0 : min(largest(path.throughput) * 3.0, 1.0);
    path.throughput = path.throughput / survival;
    return active && density > 0.0 && fate < survival && is_light(path.throughput);
  }

  void sample_lights(const Path& path, const Shading& shading, Mask active) {
    const bool needs_numbers = has_sized_light_ || bounce_ > 0 || !emitters_.empty();
    const Vec2<Lanes> u = needs_numbers ? draw(path, light_pair) : Vec2<Lanes>{0.5, 0.5};
    const Points point = shading.start(Mask::first(0));
    // After a bounce, faint shadow rays are traced only now and then.
    const Lanes fate = bounce_ > 0 ? draw(path, veil_pair).y : 0.0;
    for (const Light& light : scene_.lights) {
      const Reach reach = reach_of(light);
      if (reach == Reach::met_only) continue;
      const auto arrival = std::visit([&](const auto& kind) { return kind.sample(point, u); }, light);
      const Points in = shading.frame.to_local(arrival.direction);
      const auto [value, density] = shading.evaluate(in, reach == Reach::sampled_only ? least_highlight : 0);
      const Lanes weight = reach == Reach::both ? mis_weight(arrival.density, density) : 1.0;
      const Points gained = path.throughput * value * arrival.radiance * (weight / arrival.density);
      const Lanes chance = bounce_ > 0 ? min(largest(gained) * (6 * settings_.gain), 1.0) : 1.0;
      work_.to_lights.add(shading.start(in.z < 0.0), arrival.direction, arrival.distance, gained / chance,
                          path.slot, active && is_light(gained) && fate < chance);
    }
    if (emitters_.empty()) return;
    const Emitters::Choice choice = emitters_.sample(point, u);
    const Points in = shading.frame.to_local(choice.direction);
    const auto [value, density] = shading.evaluate(in);
    const Points gained = path.throughput * value * (mis_weight(choice.density, density) / choice.density);
    work_.to_emitters.add(shading.start(in.z < 0.0), choice.direction, far_away, gained, path.slot,
                          active && choice.density > 0.0 && is_light(gained), choice.target);
  }

  /// The same samples measure the light with shadows and without, so where none falls the ratio is exactly 1.
  void catch_shadows(const Path& path, const Shading& shading, Mask active) {
    if (settings_.backdrop == Backdrop::sky) {
      for (const Light& light : scene_.lights) {
        const auto behind = [&](const auto& kind) {
          return kind.meet(path.origin, path.direction, Lanes(far_away), active);
        };
        if (is_sky(light)) add_light(path, active, std::visit(behind, light).radiance);
      }
    } else {
      work_.tallies.add(tally::coverage, path.slot, active, -path.share());
    }
    work_.tallies.add(tally::caught, path.slot, active, path.share());
    const Vec2<Lanes> u = draw(path, light_pair);
    const Points point = shading.start(Mask::first(0));
    for (const Light& light : scene_.lights) {
      const auto arrival = std::visit(
          [&](const auto& kind) {
            if (kind.reach() != Reach::met_only) return kind.sample(point, u);
            const Points in = sample_cosine(u);
            auto met = kind.meet(point, shading.frame.to_world(in), Lanes(far_away), active);
            met.density = in.z * (1 / pi);
            return met;
          },
          light);
      const Points gained = arrival.radiance * (dot(arrival.direction, shading.frame.z) / arrival.density);
      const Mask lit = active && is_light(gained);
      work_.tallies.add(tally::unshadowed, path.slot, lit, luminance(gained));
      work_.to_lights.add(point, arrival.direction, arrival.distance, gained,
                          path.slot | Words(Shadows::for_catcher), lit);
    }
  }

  const LitScene& scene_;
  const RenderSettings& settings_;
  Workspace& work_;
  Emitters emitters_;
  bool has_veils_ = false;
  bool can_meet_light_ = false;
  bool can_sample_light_ = false;
  bool has_sized_light_ = false;
  uint32_t bounce_ = 0;
  RayCounts counts_;
};

}  // namespace beltrace::BELTRACE_SIMD
