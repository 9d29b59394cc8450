#pragma once

#include <array>
#include <span>

#include "light/stage.h"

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

struct PixelSums {
  int x = 0;
  int y = 0;
  int samples = 0;
  std::array<double, tally::count> sums{};
};

/// The samples `first`, `first + stride` and so on, below `end`.
struct SampleRange {
  int first, end, stride;
};

struct RayCounts {
  uint64_t samples = 0;
  uint64_t rays = 0;
  uint64_t camera_hits = 0;

  RayCounts& operator+=(const RayCounts& more) {
    return *this = {samples + more.samples, rays + more.rays, camera_hits + more.camera_hits};
  }
};

/// Adds the samples to each pixel's sums. There must be a few dozen at most, since they are summed in floats.
using Integrate = RayCounts(const Stage& stage, const RenderSettings& settings, std::span<PixelSums* const> pixels,
                            SampleRange range);
BELTRACE_PER_TARGET(Integrate, integrate)

}  // namespace beltrace
