#pragma once

#include <functional>
#include <span>

#include "beltrace/image.h"
#include "film/integrator.h"
#include "film/weighted_shot.h"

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

/// Called often with the share of tiles that are done, never by two threads at once. No tile is marked done during
/// a call, so it may save the film. It returns false to stop.
using Watcher = std::function<bool(double)>;

/// Renders the tiles that are not done, on the current TBB arena. Throws Cancelled if the watcher says to stop.
RayCounts expose(std::span<const WeightedShot> shots, Film& film, const Watcher& watcher = {});

}  // namespace beltrace
