#include "film/tile.h"

#include <algorithm>

#include "film/develop.h"
#include "film/outline.h"
#include "film/probe.h"
#include "light/sampler.h"

namespace beltrace {
namespace {

constexpr int samples_a_round = 16;
/// Fewer could all miss a thin belt, and agree with each other.
constexpr int least_adaptive_samples = 32;

/// Display values go about as the square root of luminance.
bool is_quiet(const PixelSums& pixel, double noise) {
  const double n = pixel.samples;
  const double mean = pixel.sums[tally::shade] / n;
  const double variance = max(pixel.sums[tally::shade_squared] / n - mean * mean, 0);
  return std::sqrt(variance / (n - 1)) < noise * 2 * std::sqrt(max(mean, 0.01));
}

RayCounts take_samples(const WeightedShot& shot, std::vector<PixelSums>& pixels,
                       const std::function<void()>& check) {
  const RenderSettings& settings = shot.settings;
  const std::span<const LitScene> scenes =
      shot.during_shutter.empty() ? std::span(&shot.still, 1) : shot.during_shutter;
  const int stride = static_cast<int>(scenes.size());
  const int round = std::max(samples_a_round, settings.noise > 0 ? stride : 4 * stride);
  std::vector<PixelSums*> active;
  active.reserve(pixels.size());
  for (PixelSums& pixel : pixels) active.push_back(&pixel);

  RayCounts counts;
  for (int first = 0; first < settings.samples && !active.empty(); first += round) {
    const int end = std::min(first + round, settings.samples);
    for (int i = 0; i < stride && first + i < end; ++i) {
      check();
      // In bit-reversed order, so that a last, partial round is spread over the shutter too.
      const LitScene& scene = scenes[uint64_t{reverse_bits<uint32_t>(i)} * stride >> 32U];
      counts += integrate_for(scene.world->simd())(scene, settings, active, {first + i, end, stride});
    }
    if (settings.noise > 0 && end >= least_adaptive_samples) {
      std::erase_if(active, [&](const PixelSums* pixel) { return is_quiet(*pixel, settings.noise); });
    }
  }
  return counts;
}

/// Depth and id are of the pixel's centre, since a mean of either means nothing.
void store_passes(const WeightedShot& shot, const std::vector<PixelSums>& pixels, const Window& tile,
                  Image& image) {
  const Passes& passes = shot.settings.passes;
  const Camera& camera = shot.still.camera;
  thread_local Probe probe;
  if (passes.depth || passes.id) probe.trace(shot.still, shot.settings, tile, 1);
  for (size_t i = 0; i < pixels.size(); ++i) {
    const PixelSums& pixel = pixels[i];
    float* out = image.at(pixel.x, pixel.y) + 4;
    const auto put = [&](double value) { *out++ = static_cast<float>(value); };
    const auto put_means = [&](int first, int count) {
      for (int which = first; which < first + count; ++which) put(pixel.sums[which] / pixel.samples);
    };
    if (passes.depth)
      put(probe.hit(i) ? probe.rays.distance[i] * -dot(camera.axes.z, probe.rays.direction.get(i)) : 1e10);
    if (passes.normal) put_means(tally::normal, 3);
    if (passes.albedo) put_means(tally::albedo, 3);
    if (passes.id) put(probe.hit(i) ? shot.still.world->targets()[probe.rays.target[i]].object + 1 : 0);
    if (passes.steps) put_means(tally::steps, 1);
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

RayCounts render_tile(std::span<const WeightedShot> shots, const Window& tile, Image& image,
                      const std::function<void()>& check) {
  const WeightedShot& strongest = *std::ranges::max_element(shots, {}, &WeightedShot::weight);
  std::vector<Rgba> blend(tile.area());
  RayCounts counts;
  for (const WeightedShot& shot : shots) {
    std::vector<PixelSums> pixels;
    pixels.reserve(tile.area());
    for (int y = 0; y < tile.height; ++y) {
      for (int x = 0; x < tile.width; ++x) pixels.push_back({tile.x + x, tile.y + y});
    }
    counts += take_samples(shot, pixels, check);
    const auto ink = shot.settings.outline.width > 0 ? outline_coverage(shot.still, shot.settings, tile)
                                                     : std::vector<double>(tile.area());
    for (size_t i = 0; i < pixels.size(); ++i) {
      const auto [color, alpha] = develop(pixels[i], shot.settings, ink[i]);
      blend[i] = {blend[i].color + color * shot.weight, blend[i].alpha + alpha * shot.weight};
    }
    if (&shot == &strongest) store_passes(shot, pixels, tile, image);
  }
  for (int i = 0; i < tile.width * tile.height; ++i) {
    float* out = image.at(tile.x + i % tile.width, tile.y + i / tile.width);
    for (int c = 0; c < 3; ++c) out[c] = static_cast<float>(blend[i].color[c]);
    out[3] = static_cast<float>(blend[i].alpha);
  }
  return counts;
}

}  // namespace beltrace
