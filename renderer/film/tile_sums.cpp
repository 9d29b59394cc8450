#include "film/tile_sums.h"

#include <algorithm>

#include "light/sampler.h"

namespace beltrace {
namespace {

constexpr int samples_a_round = 16;
/// Fewer could all miss a thin belt, and agree with each other.
constexpr int least_adaptive_samples = 32;
/// With fewer, the edge beneath an outline is so ragged that the line looks like a row of dots.
constexpr int least_outlined_samples = 32;
/// An edge gets this many times its lit samples for its guides, up to a number at which it is smooth.
constexpr int guides_a_sample = 4;
constexpr int most_guides = 256;

/// How many samples come next. Each instant's share of a round is a batch of its own, and small batches are slow.
/// So rounds that adapt grow, once they are a small part of what is taken.
int round_after(int taken, int instants, bool adapts) {
  const int least = std::max(samples_a_round, instants);
  const int most = std::max(2 * samples_a_round, 4 * instants);
  if (!adapts) return most;
  return taken == 0 ? std::max(least_adaptive_samples, instants)
                    : std::clamp(taken / 2 / least * least, least, most);
}

/// Display values go about as the square root of luminance.
bool is_quiet(const PixelSums& pixel, double noise) {
  const double mean = pixel.mean(tally::shade);
  const double variance = max(pixel.mean(tally::shade_squared) - mean * mean, 0);
  return std::sqrt(variance / (pixel.samples - 1)) < noise * 2 * std::sqrt(max(mean, 0.01));
}

}  // namespace

TileSums::TileSums(const WeightedShot& shot, const Window& window, const Progress& progress)
    : settings_(&shot.settings),
      scenes_(shot.during_shutter.empty() ? std::span(&shot.still, 1) : shot.during_shutter),
      window_(window) {
  const RenderSettings& settings = *settings_;
  const int rays_a_pixel = settings.samples * (settings.denoise ? 2 : 1);
  for (const LitScene& scene : scenes_) {
    progress.poll();
    sightlines_.push_back(sightlines_of(scene, settings, window, rays_a_pixel / static_cast<int>(scenes_.size())));
  }

  std::vector<uint32_t> seeing;
  const bool sky = settings.backdrop == Backdrop::sky;
  const bool blank =
      !sky && std::ranges::none_of(sightlines_, [](const Sightlines& each) { return each.meets_anything(); });
  for (uint32_t i = 0; i < window.area() && !blank; ++i) {
    const auto meets = [&](const Sightlines& each) { return each.meets_anything(i); };
    if (sky || std::ranges::any_of(sightlines_, meets)) seeing.push_back(i);
  }
  places_.resize(window.area());
  pixels_.reserve(seeing.size() + 1);
  pixels_.push_back(
      {.samples = settings.noise > 0 ? std::min(settings.samples, least_adaptive_samples) : settings.samples});
  counts_.samples = (window.area() - seeing.size()) * pixels_.front().samples;
  std::vector<PixelSums*> active;
  for (const uint32_t i : seeing) {
    places_[i] = static_cast<uint32_t>(pixels_.size());
    PixelSums& pixel = *active.emplace_back(&pixels_.emplace_back());
    pixel.x = window.x + static_cast<int>(i) % window.width;
    pixel.y = window.y + static_cast<int>(i) / window.width;
    pixel.beam = i;
  }
  while (!active.empty() && active.front()->samples < settings.samples) {
    counts_ += take_round(active, settings.samples, settings.sketch, progress);
    if (settings.noise > 0 && active.front()->samples >= least_adaptive_samples)
      std::erase_if(active, [&](const PixelSums* pixel) { return is_quiet(*pixel, settings.noise); });
  }
  if (settings.outline.width > 0) add_outlines(shot.still, progress);
}

void TileSums::add_outlines(const LitScene& scene, const Progress& progress) {
  ink_ = outline_coverage(scene, *settings_, {window_.x - 1, window_.y - 1, window_.width + 2, window_.height + 2});

  std::vector<PixelSums*> beside;
  for (PixelSums& pixel : std::span(pixels_).subspan(1)) {
    double ink = 0;
    for (int i = 0; i < 9; ++i) ink += ink_at(pixel.x + i % 3 - 1, pixel.y + i / 3 - 1);
    if (ink > 0 && pixel.samples < least_outlined_samples) beside.push_back(&pixel);
  }
  while (!beside.empty() && beside.front()->samples < least_outlined_samples)
    counts_ += take_round(beside, least_outlined_samples, false, progress);
}

uint64_t TileSums::add_guides(std::vector<PixelSums*> copies, const Progress& progress) const {
  std::ranges::stable_sort(copies, {}, &PixelSums::samples);
  uint64_t rays = 0;
  for (auto first = copies.begin(); first != copies.end();) {
    const int lit = (*first)->samples;
    const std::span alike(first, std::ranges::upper_bound(first, copies.end(), lit, {}, &PixelSums::samples));
    const int end = std::min(guides_a_sample * lit, most_guides);
    while (alike.front()->samples < end) rays += take_round(alike, end, true, progress).rays;
    first += std::ssize(alike);
  }
  return rays;
}

RayCounts TileSums::take_round(std::span<PixelSums* const> pixels, int end, bool guides_only,
                               const Progress& progress) const {
  const int stride = static_cast<int>(scenes_.size());
  const int first = pixels.front()->samples;
  end = std::min(end, first + round_after(first, stride, settings_->noise > 0 && !guides_only));
  RayCounts counts;
  for (int sample = first; sample < std::min(first + stride, end); ++sample) {
    progress.poll();
    // In bit-reversed order, so that a last, partial round is spread over the shutter too.
    const size_t instant = uint64_t{reverse_bits<uint32_t>(sample % stride)} * stride >> 32U;
    const LitScene& scene = scenes_[instant];
    counts += integrate_for(scene.world->simd())(scene, *settings_, sightlines_[instant], pixels,
                                                 {sample, end, stride, guides_only});
  }
  return counts;
}

}  // namespace beltrace
