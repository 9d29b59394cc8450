// What the denoiser is told of each sample's surface.
#pragma once

#include <optional>
#include "light/paths.h"
#include "light/shading.h"

namespace beltrace::BELTRACE_SIMD {

/// The light that the surface would send back if each lamp were at its middle and cast no shadow. A highlight is as
/// wide as its lamp makes it.
[[gnu::flatten, gnu::noinline]] inline Points bare_light(const std::vector<Light>& lights, const Shading& shading) {
  const auto from_middle = [&]<class Kind>(const Kind& kind) -> std::optional<Arrival<Lanes>> {
    if constexpr (requires { Kind::middle; })
      return kind.sample(shading.start(Mask::first(0)), Vec2<Lanes>{Kind::middle.x, Kind::middle.y});
    return std::nullopt;
  };
  Points sum = splat(Lanes(0.0));
  for (const Light& lamp : lights) {
    const auto arrival = std::visit(from_middle, lamp);
    if (!arrival) continue;
    const Lanes solid_angle = reciprocal(arrival->pdf);
    const Lanes width = reach_of(lamp) == Reach::both ? sqrt(solid_angle * (1 / pi)) * 0.4 : 0.0;
    const Points wi = shading.frame.to_local(arrival->direction);
    const Points light =
        shading.evaluate(wi, clamp(width, least_highlight, 1.0)).value * arrival->radiance * solid_angle;
    sum += select(is_light(light), light, splat(Lanes(0.0)));
  }
  return sum;
}

/// Light that a guiding path meets beyond glass or a mirror. What is brighter than white is left to be filtered. So
/// is all of a lamp that lies beyond more than a slab's two faces: so few paths find it that the guide would be
/// grain.
inline void guide_by_light(Tallies& tallies, const Path& path, Mask active, const Points& light, double gain,
                           uint32_t bounces) {
  const Lanes share = min(1 / gain / largest(light), 1.0);
  if (bounces > 2) active = active && share == 1.0;
  tallies.add(tally::bare, path.slot, active && path.guiding > 0.0, light * share);
}

/// The two guides that say what a surface looks like.
inline void add_look(Tallies& tallies, const LitScene& scene, Words slot, const Points& weight,
                     const Shading& shading, Mask active) {
  tallies.add(tally::tint, slot, active, weight * max(shading.bsdf.color - shading.emission, splat(Lanes(0.0))));
  tallies.add(tally::bare, slot, active, weight * bare_light(scene.lights, shading));
}

/// Takes the guides from the paths that have not given them yet, unless they are at smooth glass or a mirror.
inline void take_guides(Tallies& tallies, const LitScene& scene, Path& path, const Shading& shading, Lanes distance,
                        Mask active) {
  constexpr double smooth = 0.02;  // GGX's width.
  if (const Mask seen = active && path.from_camera(); any(seen)) {
    tallies.add(tally::solid, path.slot, seen, path.share());
    tallies.add(tally::depth, path.slot, seen, distance * path.share());
  }
  const Mask taken = active && path.guiding > 0.0 && !(shading.mirror && shading.bsdf.alpha < smooth);
  if (!any(taken)) return;
  add_look(tallies, scene, path.slot, path.throughput, shading, taken);
  tallies.add(tally::facing, path.slot, taken, shading.frame.z * path.share());
  path.guiding = select(taken, 0.0, path.guiding);
}

}  // namespace beltrace::BELTRACE_SIMD
