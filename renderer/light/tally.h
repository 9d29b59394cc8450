#pragma once

#include <cstdint>

namespace beltrace {

/// What a sample measures.
namespace tally {
enum Index : uint8_t {
  red,
  green,
  blue,
  coverage,
  caught,  ///< 1 on a shadow catcher, which gets light `lit` of a possible `unshadowed`.
  lit,
  unshadowed,

  // The denoiser's guides. The first three are of what the camera's ray meets; the rest look on through smooth
  // glass and mirrors. None needs a shadow ray or a diffuse bounce.
  glow,              ///< The part of the colour that is a lamp or the sky, seen directly.
  solid = glow + 3,  ///< 1 on any surface but a catcher.
  depth,
  tint,
  bare = tint + 3,  ///< The light from the middle of each lamp, as if nothing cast a shadow.
  facing = bare + 3,

  normal = facing + 3,
  albedo = normal + 3,
  steps = albedo + 3,

  // These are worked out from the others.
  shade,  ///< The luminance over the background, and its square, for adaptive sampling.
  shade_squared,
  color_moments,  ///< y·y, y·m and m·m, for the colour y without its glow, and the expected_light() m.
  shadow_moments = color_moments + 3,  ///< The same, for the light y that a catcher loses of a possible m.
  count = shadow_moments + 3,
};
}  // namespace tally

/// About what a surface looks like, from its guides.
template <class Color>
Color expected_light(const Color& bare, const Color& tint, double gain) {
  return bare * gain + tint * 0.3;
}

struct RayCounts {
  uint64_t samples = 0;
  uint64_t rays = 0;
  uint64_t camera_hits = 0;

  RayCounts& operator+=(const RayCounts& more) {
    return *this = {samples + more.samples, rays + more.rays, camera_hits + more.camera_hits};
  }
};

}  // namespace beltrace
