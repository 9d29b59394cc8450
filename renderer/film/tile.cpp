#include "film/tile.h"

#include <algorithm>

#include "film/probe.h"

namespace beltrace {
namespace {

/// Depth and id are of the pixel's centre, since a mean of either means nothing.
void store_passes(const WeightedShot& shot, const TileSums& tile_sums, const Window& tile, Image& image) {
  const Passes& passes = shot.settings.passes;
  const Camera& camera = shot.still.camera;
  thread_local Probe probe;
  if (passes.depth || passes.id) probe.trace(shot.still, shot.settings, tile, 1);
  for (int i = 0; i < tile.width * tile.height; ++i) {
    const int x = tile.x + i % tile.width;
    const int y = tile.y + i / tile.width;
    const PixelSums& pixel = tile_sums.at(x, y);
    float* out = image.at(x, y) + 4;
    const auto put = [&](double value) { *out++ = static_cast<float>(value); };
    const auto put_means = [&](int first, int count) {
      for (int which = first; which < first + count; ++which) put(pixel.mean(which));
    };
    if (passes.depth)
      put(probe.hit(i) ? probe.rays.distance[i] * -dot(camera.axes.z, probe.rays.direction.get(i)) : 1e10);
    if (passes.normal) put_means(tally::normal, 3);
    if (passes.albedo) put_means(tally::albedo, 3);
    if (passes.id) put(probe.hit(i) ? shot.still.world->targets()[probe.rays.target[i]].object + 1 : 0);
    if (passes.steps) put_means(tally::steps, 1);
  }
}

std::vector<Estimate> estimates_of(const WeightedShot& shot, const TileSums& tile_sums, const Window& tile) {
  const bool sketch = shot.settings.sketch;
  const Color ambient = sketch ? ambient_light(shot.still, shot.settings) : Color();
  std::vector<Estimate> estimates(tile.area());
  auto estimate = estimates.begin();
  for (int y = tile.y; y < tile.y + tile.height; ++y) {
    for (int x = tile.x; x < tile.x + tile.width; ++x, ++estimate) {
      const PixelSums& sums = tile_sums.at(x, y);
      if (tile_sums.sees_anything(sums))
        *estimate = sketch ? Estimate::sketched(sums, ambient) : Estimate::of(sums);
    }
  }
  return estimates;
}

/// With `color_at(i)` for each of its pixels, row by row.
template <class ColorAt>
void fill_tile(Image& image, const Window& tile, const ColorAt& color_at) {
  size_t i = 0;
  for (int y = tile.y; y < tile.y + tile.height; ++y) {
    float* out = image.at(tile.x, y);
    for (int x = 0; x < tile.width; ++x, out += image.channels.size()) {
      const auto [color, alpha] = color_at(i++);
      for (int c = 0; c < 3; ++c) out[c] = static_cast<float>(color[c]);
      out[3] = static_cast<float>(alpha);
    }
  }
}

}  // namespace

std::vector<std::string> channel_names(const Passes& passes) {
  std::vector<std::string> names{"R", "G", "B", "A"};
  if (passes.depth) names.emplace_back("Z");
  if (passes.normal) names.insert(names.end(), {"normal.X", "normal.Y", "normal.Z"});
  if (passes.albedo) names.insert(names.end(), {"albedo.R", "albedo.G", "albedo.B"});
  if (passes.id) names.emplace_back("id");
  if (passes.steps) names.emplace_back("steps");
  return names;
}

uint64_t finish_tile(std::span<const WeightedShot> shots, std::span<const FrameSums* const> around,
                     const Window& tile, Image& image, const Progress& progress) {
  const WeightedShot& strongest = *std::ranges::max_element(shots, {}, &WeightedShot::weight);
  const TileSums& own = around.front()->front();
  if (shots.size() == 1 && own.is_blank() && strongest.settings.outline.width == 0 && image.channels.size() == 4) {
    fill_tile(image, tile, [background = develop({}, strongest.settings, 0)](size_t /*i*/) { return background; });
    return 0;
  }
  std::vector<Rgba> blend(tile.area());
  uint64_t rays = 0;
  for (size_t s = 0; s < shots.size(); ++s) {
    const WeightedShot& shot = shots[s];
    std::vector<const TileSums*> sums;
    for (const FrameSums* each : around) sums.push_back(&(*each)[s]);
    std::vector<Estimate> pixels = estimates_of(shot, *sums.front(), tile);
    if (shot.settings.denoise) rays += denoise(shot, sums, tile, pixels, progress);
    for (size_t i = 0; i < pixels.size(); ++i) {
      const std::div_t place = std::div(static_cast<int>(i), tile.width);
      const double ink = sums.front()->ink_at(tile.x + place.rem, tile.y + place.quot);
      const auto [color, alpha] = develop(pixels[i], shot.settings, ink);
      blend[i] = {blend[i].color + color * shot.weight, blend[i].alpha + alpha * shot.weight};
    }
    if (&shot == &strongest && image.channels.size() > 4) store_passes(shot, *sums.front(), tile, image);
  }
  fill_tile(image, tile, [&](size_t i) { return blend[i]; });
  return rays;
}

}  // namespace beltrace
