// From a pixel's sums of samples to its colour.
#pragma once

#include "film/integrator.h"

namespace beltrace {

/// Linear, and premultiplied.
struct Rgba {
  Color color;
  double alpha = 0;
};

/// `ink` is the share of the pixel that outlines cover. Exposure and the curve come before the background, which
/// therefore comes out as given.
Rgba develop(const PixelSums& pixel, const RenderSettings& settings, double ink);

}  // namespace beltrace
