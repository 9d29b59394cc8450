#pragma once

#include <functional>
#include <span>

#include "beltrace/image.h"
#include "film/integrator.h"
#include "film/weighted_shot.h"

namespace beltrace {

/// R, G, B, A and the passes, in the order in which an image holds them.
std::vector<std::string> channel_names(const Passes& passes);

/// Makes the tile's final pixels, and stores them all at once at the end. `check` is called between batches of
/// samples, and may throw to give up.
RayCounts render_tile(std::span<const WeightedShot> shots, const Window& tile, Image& image,
                      const std::function<void()>& check);

}  // namespace beltrace
