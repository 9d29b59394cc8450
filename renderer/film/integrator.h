#pragma once

#include <array>
#include <span>
#include <vector>

#include "light/lit_scene.h"
#include "light/tally.h"

namespace beltrace {

struct PixelSums {
  int x = 0;
  int y = 0;
  uint32_t beam = 0;  ///< In the sightlines that go with it.
  int samples = 0;
  std::array<double, tally::count> sums{};

  double mean(size_t which) const { return sums[which] / samples; }
  Vec means(size_t first) const { return Vec{sums[first], sums[first + 1], sums[first + 2]} * (1.0 / samples); }
  /// How much of the pixel a catcher's shadow darkens.
  double shadow() const {
    const double possible = sums[tally::unshadowed];
    return possible > 0 ? mean(tally::caught) * max(1 - sums[tally::lit] / possible, 0) : 0;
  }
};

/// The samples `first`, `first + stride` and so on, below `end`.
struct SampleRange {
  int first, end, stride;
  bool guides_only = false;  ///< They are not lit, so only their coverage and the denoiser's guides mean anything.
};

/// Adds the samples to each pixel's sums. There must be a few dozen at most, since they are summed in floats.
using Integrate = RayCounts(const LitScene& scene, const RenderSettings& settings, const Sightlines& sightlines,
                            std::span<PixelSums* const> pixels, SampleRange range);
BELTRACE_PER_TARGET(Integrate, integrate)

/// One shot's part in a frame. There are two during a cross-fade.
struct WeightedShot {
  RenderSettings settings;
  LitScene still;  ///< At the frame's own time.
  std::vector<LitScene>
      during_shutter{};  ///< Spread over the open shutter, a power of two of them; none if nothing blurs.
  double weight = 1;
};

}  // namespace beltrace
