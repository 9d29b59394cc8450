#pragma once

#include <span>

#include "beltrace/image.h"
#include "film/integrator.h"
#include "system/progress.h"

namespace beltrace {

/// A frame in the making. The finished tiles are all of its state, so it can be saved and taken up again.
struct Film {
  Film(const RenderSettings& settings, const Window& window);

  Window tile(size_t index) const;
  size_t columns() const;

  static constexpr int least_tile_size = 16;

  Image image;
  int tile_size;
  std::vector<uint8_t> done;  ///< For each tile, row by row.
};

/// Renders the tiles that are not done, on the current TBB arena. It reports often, and never from two threads at
/// once. No tile is marked done during a report, so that may save the film. Throws Cancelled if a stop is wanted.
RayCounts expose(std::span<const WeightedShot> shots, Film& film, const Progress& progress = {});

}  // namespace beltrace
