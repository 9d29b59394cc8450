// From a pixel's sums of samples to its colour.
#pragma once

#include "film/integrator.h"

namespace beltrace {

/// Linear, and premultiplied.
struct Rgba {
  Color color;
  double alpha = 0;
};

/// What a pixel's samples come to.
struct Estimate {
  Color light;
  double coverage = 0;
  double shadow = 0;  ///< On a catcher.

  static Estimate of(const PixelSums& pixel) {
    return {pixel.means(tally::red), pixel.mean(tally::coverage), pixel.shadow()};
  }
  static Estimate sketched(const PixelSums& pixel, const Color& ambient) {
    return {pixel.means(tally::glow) + pixel.means(tally::bare) + pixel.means(tally::tint) * ambient,
            pixel.mean(tally::coverage), 0};
  }
};

/// What stands in a sketch for all the light that comes from no lamp: about the sky's mean, and never too dim to
/// see by.
Color ambient_light(const LitScene& scene, const RenderSettings& settings);

/// `ink` is the share of the pixel that outlines cover. Exposure and the curve come before the background, which
/// therefore comes out as given.
Rgba develop(const Estimate& pixel, const RenderSettings& settings, double ink);

}  // namespace beltrace
