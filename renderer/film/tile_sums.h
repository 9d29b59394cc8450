#pragma once

#include <vector>

#include "beltrace/image.h"
#include "film/integrator.h"
#include "light/lit_scene.h"
#include "system/progress.h"

namespace beltrace {

/// The sums of one shot's samples over a window, before anything is made of them.
class TileSums {
 public:
  /// Takes the samples, and polls `progress` between batches of them. It refers to the shot from then on.
  TileSums(const WeightedShot& shot, const Window& window, const Progress& progress);

  const Window& window() const { return window_; }
  /// Pixels that are known to see nothing share one sum, whose `x` and `y` mean nothing.
  const PixelSums& at(int x, int y) const {
    return pixels_[places_[(y - window_.y) * window_.width + x - window_.x]];
  }
  bool sees_anything(const PixelSums& pixel) const { return &pixel != pixels_.data(); }
  bool is_blank() const { return pixels_.size() == 1; }
  /// The share of a pixel that outlines cover.
  double ink_at(int x, int y) const {
    return ink_.empty() ? 0 : ink_[(y - window_.y + 1) * (window_.width + 2) + x - window_.x + 1];
  }
  const RayCounts& counts() const { return counts_; }

  /// Adds unlit samples to copies of its pixels, up to a few times as many as each has. Returns the rays traced.
  uint64_t add_guides(std::vector<PixelSums*> copies, const Progress& progress) const;

 private:
  void add_outlines(const LitScene& scene, const Progress& progress);
  /// Takes the next round of samples, but none from `end` on, for pixels that all have as many.
  RayCounts take_round(std::span<PixelSums* const> pixels, int end, bool guides_only,
                       const Progress& progress) const;

  const RenderSettings* settings_;
  std::span<const LitScene> scenes_;
  std::vector<Sightlines> sightlines_;  ///< For each scene.
  Window window_;
  std::vector<PixelSums> pixels_;  ///< The shared one comes first.
  std::vector<uint32_t> places_;   ///< In those, for each pixel of the window.
  std::vector<double> ink_;        ///< Over the window and one pixel round it, if there are outlines.
  RayCounts counts_;
};

/// With a beam for each of the window's pixels, row by row, that holds all of its samples. `samples` is how many
/// each will take in this scene, which says how much a proof is worth. A pixel's spans do not depend on the window.
Sightlines sightlines_of(const LitScene& scene, const RenderSettings& settings, const Window& window, int samples);

/// How much of each of the tile's pixels is covered by silhouette and crease lines, row by row.
std::vector<double> outline_coverage(const LitScene& scene, const RenderSettings& settings, const Window& tile);

}  // namespace beltrace
