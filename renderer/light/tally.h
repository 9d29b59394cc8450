#pragma once

#include <cstdint>

namespace beltrace {

/// What a sample measures. Each group is kept only if it, or one after it, is wanted.
namespace tally {
enum Index : uint8_t {
  red,
  green,
  blue,
  coverage,
  caught,  ///< 1 on a shadow catcher, which gets light `lit` of a possible `unshadowed`.
  lit,
  unshadowed,
  normal,
  albedo = normal + 3,
  steps = albedo + 3,
  shade,  ///< The luminance over the background, and its square, for adaptive sampling.
  shade_squared,
  count,
};
}  // namespace tally

struct RayCounts {
  uint64_t samples = 0;
  uint64_t rays = 0;
  uint64_t camera_hits = 0;

  RayCounts& operator+=(const RayCounts& more) {
    return *this = {samples + more.samples, rays + more.rays, camera_hits + more.camera_hits};
  }
};

}  // namespace beltrace
