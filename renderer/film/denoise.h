#pragma once

#include "film/develop.h"
#include "film/plate.h"

namespace beltrace {

/// Improves the estimates of a tile's pixels, which are row by row. The first plate holds the tile, and with the
/// rest, all of the picture within Signal::margin of it. Returns the rays traced.
uint64_t denoise(const WeightedShot& shot, std::span<const Plate* const> plates, const Window& tile,
                 std::span<Estimate> pixels, const Check& check);

}  // namespace beltrace
