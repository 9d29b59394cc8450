#include "film/develop.h"

#include "math/polyhedra.h"

namespace beltrace {
namespace {

/// Leaves shadows and mid tones nearly alone, and rolls highlights off towards white, bleaching them as film does.
Color filmic(const Color& color) {
  constexpr double knee = 0.6;
  const double peak = largest(color);
  if (peak <= knee) return color;
  const double rolled = 1 - square(1 - knee) / (peak + 1 - 2 * knee);
  return mix(color * (rolled / peak), splat(rolled), 1 - 1 / (1 + 0.2 * (peak - rolled)));
}

}  // namespace

Color ambient_light(const LitScene& scene, const RenderSettings& settings) {
  const auto& directions = vertices_of(Platonic::dodecahedron);
  Color sum;
  for (const Light& light : scene.lights) {
    for (const Vec& direction : directions) {
      if (const auto* sky = std::get_if<Sky>(&light))
        sum += sky->meet<double>({}, direction, sky_distance, true).radiance;
      if (const auto* map = std::get_if<Environment>(&light))
        sum += min(map->panorama->radiance(direction) * map->tint, splat(2 / settings.gain));
    }
  }
  return max(sum / static_cast<double>(directions.size()), splat(0.15 / settings.gain));
}

Rgba develop(const Estimate& pixel, const RenderSettings& settings, double ink) {
  Rgba out{pixel.light * settings.gain, clamp(pixel.coverage, 0, 1)};
  // A pane that covers little may reflect a lamp, and that is no highlight to roll off.
  if (settings.filmic) out.color = filmic(out.color / max(out.alpha, 0.25)) * max(out.alpha, 0.25);

  if (settings.backdrop == Backdrop::sky) out.color = out.color * (1 - pixel.shadow);
  out = {mix(out.color, settings.outline.color, ink), mix(min(out.alpha + pixel.shadow, 1), 1.0, ink)};
  if (settings.backdrop == Backdrop::color) out = {out.color + settings.background * (1 - out.alpha), 1};
  return out;
}

}  // namespace beltrace
