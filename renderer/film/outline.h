#pragma once

#include <vector>

#include "beltrace/image.h"
#include "light/lit_scene.h"

namespace beltrace {

/// How much of each of the tile's pixels is covered by silhouette and crease lines, row by row.
std::vector<double> outline_coverage(const LitScene& scene, const RenderSettings& settings, const Window& tile);

}  // namespace beltrace
