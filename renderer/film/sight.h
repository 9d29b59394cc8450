#pragma once

#include "beltrace/image.h"
#include "light/lit_scene.h"

namespace beltrace {

/// With a beam for each of the window's pixels, row by row, that holds all of its samples. `samples` is how many
/// each will take in this scene, which says how much a proof is worth. A pixel's spans do not depend on the window.
Sightlines sightlines_of(const LitScene& scene, const RenderSettings& settings, const Window& window, int samples);

}  // namespace beltrace
