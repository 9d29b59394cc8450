#pragma once

#include "film/plate.h"

namespace beltrace {

/// R, G, B, A and the passes, in the order in which an image holds them.
std::vector<std::string> channel_names(const Passes& passes);

/// A plate for each of a frame's shots, all over one window.
using Plates = std::vector<Plate>;

/// Makes the tile's final pixels, and stores them all at once at the end. The first of `around` holds the tile.
/// With the rest it holds all of the picture that the denoiser reads. Returns the rays traced.
uint64_t finish_tile(std::span<const WeightedShot> shots, std::span<const Plates* const> around, const Window& tile,
                     Image& image, const Check& check);

}  // namespace beltrace
