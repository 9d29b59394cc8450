#pragma once

#include "film/develop.h"
#include "film/tile_sums.h"

namespace beltrace {

/// Improves the estimates of a tile's pixels, which are row by row. The first of `sums` holds the tile, and with
/// the rest, all of the picture within Signal::margin of it. Returns the rays traced.
uint64_t denoise(const WeightedShot& shot, std::span<const TileSums* const> sums, const Window& tile,
                 std::span<Estimate> pixels, const Progress& progress);

}  // namespace beltrace
