#pragma once

#include "film/develop.h"
#include "film/tile_sums.h"

namespace beltrace {

/// R, G, B, A and the passes, in the order in which an image holds them.
std::vector<std::string> channel_names(const Passes& passes);

/// One for each of a frame's shots, all over one window.
using FrameSums = std::vector<TileSums>;

/// Makes the tile's final pixels, and stores them all at once at the end. The first of `around` holds the tile.
/// With the rest it holds all of the picture that the denoiser reads. Returns the rays traced.
uint64_t finish_tile(std::span<const WeightedShot> shots, std::span<const FrameSums* const> around,
                     const Window& tile, Image& image, const Progress& progress);

/// Improves the estimates of a tile's pixels, which are row by row. The first of `sums` holds the tile, and with
/// the rest, all of the picture within Signal::margin of it. Returns the rays traced.
uint64_t denoise(const WeightedShot& shot, std::span<const TileSums* const> sums, const Window& tile,
                 std::span<Estimate> pixels, const Progress& progress);

}  // namespace beltrace
