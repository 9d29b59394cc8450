#pragma once

#include <array>
#include <span>

#include "light/lit_scene.h"
#include "light/tally.h"

namespace beltrace {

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

/// Adds the samples to each pixel's sums. There must be a few dozen at most, since they are summed in floats.
using Integrate = RayCounts(const LitScene& scene, const RenderSettings& settings,
                            std::span<PixelSums* const> pixels, SampleRange range);
BELTRACE_PER_TARGET(Integrate, integrate)

}  // namespace beltrace
