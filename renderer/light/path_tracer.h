#pragma once

#include "light/emitters.h"
#include "light/shadows.h"

namespace beltrace::BELTRACE_SIMD {

/// Kept by each thread from batch to batch.
struct PathStorage {
  Paths paths, hits;
  Surfaces surfaces;
  Shadows to_lights{Shadows::Goal::light};
  Shadows to_lamps{Shadows::Goal::lamp};
  VeilWalk walk;
  Media media;
  Column<float> veil_choice;  ///< For each path, what is left of the random number that picks where it stops.
  Column<float> last_veil;    ///< For each path, how far along its ray it last passed one.
};

/// Takes a batch of paths to their ends, a bounce at a time. The `direct` integrator has no diffuse bounce.
///
/// The estimator: a path has vertices x₁, x₂, ..., and its throughput βᵢ on reaching xᵢ is the product so far of
/// BSDF · |cos| / pdf, and of what glass leaves between them. Its radiance is the sum over the vertices of
///
///     βᵢ · w · (what the ray to xᵢ meets: lights, the sky, the glow of xᵢ)
///   + βᵢ · w · BSDF · |cos| · T · L / pdf    for one direction drawn towards each light, and one towards a lamp,
///
/// where T is what the veils in that direction let through. Both terms can find the same light, so each has a
/// MIS weight w: the power heuristic, on the pdf of its own direction and the pdf that the other would give it.
///
/// A veil is not a vertex unless the ray stops there. Passing one changes only β, and takes no bounce and no
/// dimension of the sampler. Past the second bounce, Russian roulette ends faint paths.
///
/// It only transports light. What is made of that, and of the vertices, is up to the Sensor: see sensor.h.
template <class Sensor>
class PathTracer {
 public:
  PathTracer(const LitScene& scene, const RenderSettings& settings, PathStorage& storage, Sensor& sensor)
      : scene_(scene), settings_(settings), work_(storage), sensor_(sensor), emitters_(*scene.world) {
    can_meet_light_ = scene.has_lamps();
    for (const Light& light : scene.lights) {
      can_meet_light_ = can_meet_light_ || reach_of(light) != Reach::sampled_only;
      can_sample_light_ = can_sample_light_ || reach_of(light) != Reach::met_only;
      has_sized_light_ = has_sized_light_ || reach_of(light) == Reach::both;
    }
  }

  double first_budget() const { return settings_.integrator == Integrator::path ? settings_.bounces + 1 : 1; }

  /// Traces the storage's paths, whose slots must count from 0.
  RayCounts trace() {
    const size_t capacity = work_.paths.rays.size;
    counts_ = {capacity};
    if (absorbs_) work_.media.start(capacity);
    for (bounce_ = 0; work_.paths.rays.size > 0; ++bounce_) {
      // Find each path's next vertex, and add what it meets on the way.
      work_.paths.rays.counts_steps = bounce_ == 0 && sensor_.counts_steps();
      work_.paths.rays.is_light = bounce_ > 0;
      extend();
      work_.hits.clear(capacity);
      for (size_t i = 0; i < work_.paths.rays.size; i += lane_count) arrive(i);
      if (bounce_ == 0) counts_.camera_hits = work_.hits.rays.size;

      // At each vertex, queue the shadow rays, and draw the next direction.
      scene_.world->describe(work_.hits.rays, work_.surfaces);
      work_.paths.clear(capacity);
      for (size_t i = 0; i < work_.hits.rays.size; i += lane_count) {
        shade(i);
        if (work_.to_lights.is_full()) resolve(work_.to_lights);
      }
      resolve(work_.to_lights);
      resolve(work_.to_lamps);
    }
    return counts_;
  }

 private:
  /// A pane's reflection is faint but may be of a lamp, so it gets at least this share of the samples.
  static constexpr double least_reflection_chance = 0.25;
  /// A path, or a shadow ray after a bounce, that carries less than 1 over these is traced only now and then.
  static constexpr double roulette_gain = 3;
  static constexpr double shadow_roulette_gain = 6;
  static constexpr uint32_t bounces_before_roulette = 2;
  /// What a mirror or glass takes of the `direct` integrator's one bounce.
  static constexpr double mirror_cost = 0.125;

  Vec2<Lanes> draw(const Path& path, Pair pair) const {
    return sensor_.draw(path, pair + bounce_ * pairs_a_bounce);
  }

  /// Light that has bounced twice or more is held to the `clamp`.
  Points clamped(const Points& light, uint32_t bounces) const {
    return bounces > 1 && settings_.clamp > 0 ? light * min(settings_.clamp / largest(light), 1.0) : light;
  }

  void resolve(Shadows& shadows) {
    counts_.rays += shadows.resolve(scene_, [this](Words slot, Mask arrives, const Points& light) {
      sensor_.add_light(slot, arrives, clamped(light, bounce_ + 1));
    });
  }

  void add_light(const Path& path, Mask active, const Points& radiance) {
    const Points light = radiance * path.throughput;
    active = active && is_light(light);
    if (!any(active)) return;
    sensor_.add_light(path.slot, active, clamped(light, bounce_));
    sensor_.on_light_met(path, active, light, bounce_);
  }

  /// Traces each path's ray to where it stops, which is at a veil with the chance that its opacity gives.
  void extend() {
    Rays& rays = work_.paths.rays;
    if (has_veils_) make_room(rays.size, work_.veil_choice, work_.last_veil);
    for (size_t i = 0; i < rays.size && has_veils_; i += lane_count) {
      store(work_.veil_choice, i, draw(work_.paths.at(i), veil_pair).x);
      store(work_.last_veil, i, 0.0);
    }
    counts_.rays +=
        rays.size + work_.walk.trace(*scene_.world, rays, Query::nearest, [this](VeilWalk::Crossings& crossings) {
          for (size_t i = 0; i < crossings.size; i += lane_count) cross(crossings, i);
        });
  }

  /// Picks between each veil and what is behind it, and weights the path for the choice.
  void cross(VeilWalk::Crossings& crossings, size_t i) {
    const Mask active = Mask::first(crossings.size - i);
    const Words owner = select(active, load(crossings.owner, i), 0U);
    const Path path = work_.paths.picked(owner);
    const Lanes distance = load(crossings.to, i);
    if (bounce_ > 0) add_light(path, active, lights_met(path, load(crossings.from, i), distance, active));

    const Shading shading(scene_, crossings.surfaces, i, path.direction, active);
    const Lanes fair_chance = select(shading.mirror && shading.opacity > 0.0,
                                     max(shading.opacity, least_reflection_chance), shading.opacity);
    const Lanes chance = sensor_.on_veil(path, shading, active, fair_chance);
    const Lanes choice = gather(work_.veil_choice.data(), owner);
    const Mask passes = choice >= chance;
    const Points throughput =
        path.throughput *
        select(passes, shading.veil * ((1.0 - shading.opacity) / (1.0 - chance)), splat(shading.opacity / chance));
    const Lanes next_choice = min((choice - chance) / (1.0 - chance), 1 - 0x1p-24);
    store(crossings.passes, i, select(passes, Lanes(1.0), 0.0));
    const auto owners = owner.values();
    active.each([&](size_t lane) {
      work_.paths.throughput.set(owners[lane], lane_of(throughput, lane));
      work_.veil_choice[owners[lane]] = next_choice.get(lane);
      work_.last_veil[owners[lane]] = distance.get(lane);
    });
  }

  /// The radiance, with its weights, of the lights between two distances along the path's ray.
  Points lights_met(const Path& path, Lanes from, Lanes to, Mask active) const {
    Points radiance = splat(Lanes(0.0));
    for (const Light& light : scene_.lights) {
      const Reach reach = reach_of(light);
      const Mask sees =
          settings_.backdrop == Backdrop::sky && is_sky(light) ? active : active && !path.from_camera();
      if (reach == Reach::sampled_only || !any(sees)) continue;
      const auto met =
          std::visit([&](const auto& kind) { return kind.meet(path.origin, path.direction, to, sees); }, light);
      const Lanes weight =
          reach == Reach::both ? select(path.from_camera(), 1.0, mis_weight(path.pdf, met.pdf)) : 1.0;
      Points arriving = met.radiance * weight;
      if (absorbs_) arriving = arriving * transmittance(work_.media.of(path, active), met.distance);
      radiance += select(sees && met.distance >= from, arriving, splat(Lanes(0.0)));
    }
    return radiance;
  }

  /// Adds the lights that the traced rays met since their last veil, and keeps the rays that hit something.
  [[gnu::flatten]] void arrive(size_t i) {
    const Rays& rays = work_.paths.rays;
    const Path path = work_.paths.at(i);
    const Mask active = Mask::first(rays.size - i);
    const Mask hit = active && !(load(rays.target, i) == Words(no_hit));
    const Points met =
        lights_met(path, has_veils_ ? load(work_.last_veil, i) : 0.0, load(rays.distance, i), active);
    if (bounce_ > 0) {
      add_light(path, active, met);
    } else {
      sensor_.on_camera_rays(rays, i, path, hit, met * path.throughput);
    }
    if (any(hit)) work_.hits.append_hits(path, hit, rays, i);
  }

  [[gnu::noinline]] void absorb_on_the_way(Path& path, size_t i, Mask active) {
    boundary_ = work_.media.at(scene_, path, work_.surfaces, i, active);
    path.throughput = path.throughput * transmittance(boundary_.behind, load(work_.hits.rays.distance, i));
  }

  [[gnu::flatten]] void shade(size_t i) {
    const Rays& rays = work_.hits.rays;
    Path path = work_.hits.at(i);
    const Mask active = Mask::first(rays.size - i);
    const Shading shading(scene_, work_.surfaces, i, path.direction, active);
    const Departure departure(rays, work_.surfaces, i);
    if (absorbs_) absorb_on_the_way(path, i, active);

    if (const Mask glows = active && largest(shading.emission) > 0.0; any(glows)) {
      const Lanes pdf = emitters_.pdf(select(glows, load(rays.target, i), 0U), path.origin);
      add_light(path, glows, shading.emission * select(path.from_camera(), 1.0, mis_weight(path.pdf, pdf)));
    }
    const Mask scatters =
        sensor_.on_vertex(path, shading, departure, load(rays.distance, i), active) && path.budget > 0.0;
    if (sensor_.wants_shadows() && any(scatters) && (can_sample_light_ || !emitters_.empty()))
      sample_lights(path, shading, departure, scatters);
    const Mask goes_on = scatter(path, shading, scatters);
    if (!any(goes_on)) return;
    departure.note(work_.paths.rays, path.direction, goes_on);
    work_.paths.append(path, goes_on);
  }

  /// Draws the path's next direction, and plays Russian roulette. Returns the lanes that go on.
  Mask scatter(Path& path, const Shading& shading, Mask active) {
    const bool direct = settings_.integrator == Integrator::direct;
    path.budget = path.budget - (direct ? select(shading.mirror, Lanes(mirror_cost), 1.0) : 1.0);
    if (!can_meet_light_) active = active && path.budget > 0.0;
    if (!any(active)) return active;

    const auto [choice, fate] = draw(path, choice_pair);
    const Points wi = shading.sample(choice, draw(path, direction_pair));
    const auto [value, pdf] = shading.evaluate(wi);
    if (absorbs_) work_.media.enter(path, boundary_.towards(wi.z < 0.0), active);
    path.origin = shading.start(wi.z < 0.0);
    path.direction = normalize(shading.frame.to_world(wi));
    path.throughput = path.throughput * value / pdf;
    path.pdf = pdf;
    const Lanes survival =
        bounce_ < bounces_before_roulette ? 1.0 : min(largest(path.throughput) * roulette_gain, 1.0);
    path.throughput = path.throughput / survival;
    return active && pdf > 0.0 && fate < survival && is_light(path.throughput);
  }

  void sample_lights(const Path& path, const Shading& shading, const Departure& departure, Mask active) {
    const bool needs_numbers = has_sized_light_ || bounce_ > 0 || !emitters_.empty();
    const Vec2<Lanes> u = needs_numbers ? draw(path, light_pair) : Vec2<Lanes>{0.5, 0.5};
    const Points point = shading.start(Mask::first(0));
    // After a bounce, faint shadow rays are traced only now and then.
    const Lanes fate = bounce_ > 0 ? draw(path, veil_pair).y : 0.0;
    for (const Light& light : scene_.lights) {
      const Reach reach = reach_of(light);
      if (reach == Reach::met_only) continue;
      const auto arrival = std::visit([&](const auto& kind) { return kind.sample(point, u); }, light);
      const Points wi = shading.frame.to_local(arrival.direction);
      const auto [value, pdf] = shading.evaluate(wi, reach == Reach::sampled_only ? least_highlight : 0);
      const Lanes weight = reach == Reach::both ? mis_weight(arrival.pdf, pdf) : 1.0;
      Points gained = path.throughput * value * arrival.radiance * (weight / arrival.pdf);
      if (absorbs_) gained = gained * transmittance(boundary_.towards(wi.z < 0.0), arrival.distance);
      const Lanes chance = bounce_ > 0 ? min(largest(gained) * (shadow_roulette_gain * settings_.gain), 1.0) : 1.0;
      work_.to_lights.add(departure, shading.start(wi.z < 0.0), arrival.direction, arrival.distance,
                          gained / chance, path.slot, active && is_light(gained) && fate < chance);
    }
    if (emitters_.empty()) return;
    const Emitters::Choice choice = emitters_.sample(point, u);
    const Points wi = shading.frame.to_local(choice.direction);
    const auto [value, pdf] = shading.evaluate(wi);
    const Points gained = path.throughput * value * (mis_weight(choice.pdf, pdf) / choice.pdf);
    const Mask kept = active && choice.pdf > 0.0 && is_light(gained);
    work_.to_lamps.add(departure, shading.start(wi.z < 0.0), choice.direction, far_away, gained, path.slot, kept,
                       choice.target);
    if (absorbs_) work_.to_lamps.absorb(boundary_.towards(wi.z < 0.0), kept);
  }

  const LitScene& scene_;
  const RenderSettings& settings_;
  PathStorage& work_;
  Sensor& sensor_;
  Emitters emitters_;
  Boundary boundary_{};  ///< Of the vertices that are being shaded, if any glass absorbs.
  bool has_veils_ = scene_.world->has(targets::veils);
  bool absorbs_ = scene_.has_absorption();
  bool can_meet_light_ = false;
  bool can_sample_light_ = false;
  bool has_sized_light_ = false;
  uint32_t bounce_ = 0;
  RayCounts counts_;
};

}  // namespace beltrace::BELTRACE_SIMD
