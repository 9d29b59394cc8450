// From sums to signals, and from their regressions back to pixels.
#include "film/tile.h"

#include <algorithm>

#include "film/regression.h"

namespace beltrace {
namespace {

/// Neighbours whose guides differ by this much, in about display values, have an edge between them.
constexpr double edge_contrast = 0.05;

/// The variance of the mean of y - k·m, where k makes that mean least, or of y's own if that is less. One sample is
/// taken to be all noise. Many are stratified, and do better than independent ones would, unless the light is
/// in so few of them, as in a caustic, that the rest hardly count.
double unexplained_variance(const Vec& moments, const Vec& y, const Vec& m, int samples) {
  const double k = dot(y, m) / (length_squared(m) + 1e-30);
  const double spread = min(moments.x - 2 * k * moments.y + k * k * moments.z - length_squared(y - m * k),
                            moments.x - length_squared(y));
  const double counting = samples / (1 + 2 * max(spread, 0) / (length_squared(y) + 1e-30));
  const double stratified = min(std::sqrt(std::sqrt(8 / counting)), 1);
  return samples > 1 ? clamp(spread, 0, 1e12) * stratified / (samples - 1) : length_squared(y);
}

class TileDenoiser {
 public:
  TileDenoiser(const WeightedShot& shot, std::span<const TileSums* const> sums, const Window& tile)
      : shot_(shot),
        gain_(shot.settings.gain),
        tile_(tile),
        area_{tile.x - Signal::margin, tile.y - Signal::margin, tile.width + 2 * Signal::margin,
              tile.height + 2 * Signal::margin},
        pixels_(area_.area()) {
    for (const TileSums* tile_sums : sums) {
      const Window& w = tile_sums->window();
      for (int y = std::max(w.y, area_.y); y < std::min(w.y + w.height, area_.y + area_.height); ++y) {
        for (int x = std::max(w.x, area_.x); x < std::min(w.x + w.width, area_.x + area_.width); ++x)
          pixels_[place(x, y)] = &tile_sums->at(x, y);
      }
    }
  }

  /// Where there is an edge, the share that each side covers is as much of the error as the light is.
  uint64_t refine_edges(const TileSums& own, const Progress& progress) {
    std::vector<Look> looks(area_.area());
    each_place(1, [&](size_t i) {
      if (pixels_[i] != nullptr) looks[i] = look_of(*pixels_[i]);
    });
    each_place(0, [&](size_t i) {
      bool edge = false;
      for (const size_t row : {i - area_.width, i, i + area_.width}) {
        for (const size_t j : {row - 1, row, row + 1})
          edge = edge || (pixels_[j] != nullptr && differ(looks[i], looks[j]));
      }
      if (edge && own.sees_anything(*pixels_[i])) edges_.push_back(*pixels_[i]);
    });
    fine_ = pixels_;
    std::vector<PixelSums*> copies;
    for (PixelSums& edge : edges_) fine_[place(edge.x, edge.y)] = copies.emplace_back(&edge);
    return own.add_guides(std::move(copies), progress);
  }

  void filter_color(std::span<Estimate> estimates) const {
    auto estimate = estimates.begin();
    bool any_solid = false;
    each_place(0, [&](size_t i) {
      estimate->coverage = fine_[i]->mean(tally::coverage);
      estimate++->light = fine_[i]->means(tally::glow);
      any_solid = any_solid || fine_[i]->sums[tally::solid] > 0;
    });
    if (!any_solid) return;

    const Columns& result = regress(Signal::Kind::color, [&](Signal& signal, size_t i) {
      const PixelSums& pixel = *pixels_[i];
      if (fine_[i]->sums[tally::solid] > 0) set_guides(signal.fine, i, *fine_[i]);
      if (!(pixel.sums[tally::solid] > 0)) return;
      set_guides(signal.guides, i, pixel);
      const Color value = min((pixel.means(tally::red) - pixel.means(tally::glow)) * gain_, splat(1e6));
      signal.value.set(i, value);
      signal.variance[i] = static_cast<float>(unexplained_variance(pixel.means(tally::color_moments), value,
                                                                   signal.guides.expected.get(i), pixel.samples));
      const Color tint = pixel.means(tally::tint) / pixel.mean(tally::solid);
      signal.hue.set(i, tint / (largest(tint) + 0.1));
      signal.depth[i] = static_cast<float>(depth_of(pixel));
    });
    estimate = estimates.begin();
    each_place(0, [&](size_t i) {
      if (fine_[i]->sums[tally::solid] > 0) estimate->light += max(result.get(i), splat(0.0)) / gain_;
      ++estimate;
    });
  }

  void filter_shadow(std::span<Estimate> estimates) const {
    if (std::ranges::none_of(pixels_,
                             [](const PixelSums* pixel) { return pixel != nullptr && pixel->shadow() > 0; }))
      return;
    const Columns& result = regress(Signal::Kind::shadow, [&](Signal& signal, size_t i) {
      const PixelSums& pixel = *pixels_[i];
      const double caught = pixel.mean(tally::caught);
      signal.guides.expected.x[i] = static_cast<float>(caught);
      signal.fine.expected.x[i] = static_cast<float>(fine_[i]->mean(tally::caught));
      const double possible = pixel.mean(tally::unshadowed);
      if (!(pixel.shadow() > 0)) return;
      signal.value.x[i] = static_cast<float>(pixel.shadow());
      signal.variance[i] = static_cast<float>(square(caught / possible) *
                                              unexplained_variance(pixel.means(tally::shadow_moments),
                                                                   {possible - pixel.mean(tally::lit), 0, 0},
                                                                   {possible, 0, 0}, pixel.samples));
    });
    auto estimate = estimates.begin();
    each_place(0, [&](size_t i) { estimate++->shadow = clamp(result.x[i], 0, fine_[i]->mean(tally::caught)); });
  }

 private:
  using Look = std::array<float, 6>;

  size_t place(int x, int y) const { return static_cast<size_t>(y - area_.y) * area_.width + x - area_.x; }

  /// Of the tile and so many pixels round it, row by row.
  template <class Visit>
  void each_place(int border, const Visit& visit) const {
    for (int y = tile_.y - border; y < tile_.y + tile_.height + border; ++y) {
      for (int x = tile_.x - border; x < tile_.x + tile_.width + border; ++x) visit(place(x, y));
    }
  }

  Color expected(const PixelSums& pixel) const {
    return expected_light(pixel.means(tally::bare), pixel.means(tally::tint), gain_);
  }

  Look look_of(const PixelSums& pixel) const {
    const auto shown = [](double light) { return std::sqrt(static_cast<float>(clamp(light, 0, 2))); };
    const Color light = expected(pixel) + pixel.means(tally::glow) * gain_;
    const Vec3<float> shares =
        Vec{pixel.mean(tally::coverage), pixel.mean(tally::solid), pixel.mean(tally::caught)}.as<float>();
    return {shown(light.x), shown(light.y), shown(light.z), shares.x, shares.y, shares.z};
  }

  static bool differ(const Look& a, const Look& b) {
    return !std::ranges::equal(a, b, [](float x, float y) { return std::abs(x - y) < edge_contrast; });
  }

  void set_guides(Signal::Guides& guides, size_t i, const PixelSums& pixel) const {
    const double solid = pixel.mean(tally::solid);
    guides.expected.set(i, min(expected(pixel) + splat(0.01 * solid), splat(1e6)));
    guides.bare.set(i, min(pixel.means(tally::bare) * gain_, splat(1e6)));
    guides.normal.set(i, pixel.means(tally::facing) / solid);
    guides.solid[i] = static_cast<float>(solid);
  }

  double depth_of(const PixelSums& pixel) const {
    const Camera& camera = shot_.still.camera;
    const double distance = pixel.sums[tally::depth] / pixel.sums[tally::solid];
    return (camera.orthographic ? distance : std::log(max(distance, 1e-30))) * shot_.settings.height /
           (2 * camera.half_height);
  }

  /// `fill(signal, i)` sets a place that is in the picture. The result holds until this thread's next call.
  template <class Fill>
  const Columns& regress(Signal::Kind kind, const Fill& fill) const {
    thread_local Signal signal;
    thread_local Columns result;
    signal.clear(kind, area_.width, area_.height);
    for (size_t i = 0; i < pixels_.size(); ++i) {
      if (pixels_[i] != nullptr) fill(signal, i);
    }
    regress_for(shot_.still.world->simd())(signal, result);
    return result;
  }

  const WeightedShot& shot_;
  double gain_;
  Window tile_, area_;
  std::vector<const PixelSums*> pixels_;  ///< Over the area; null outside the picture.
  std::vector<PixelSums> edges_;
  std::vector<const PixelSums*> fine_;  ///< As `pixels_`, but on edges the copies with more samples.
};

}  // namespace

void Signal::clear(Kind new_kind, int new_width, int new_height) {
  kind = new_kind;
  width = new_width;
  height = new_height;
  const auto zero = [&](Column<float>& column) {
    column.assign(static_cast<size_t>(width) * height + 2 * max_lanes, 0);
  };
  for (Columns* three :
       {&value, &hue, &guides.expected, &guides.bare, &guides.normal, &fine.expected, &fine.bare, &fine.normal}) {
    for (Column<float>* column : {&three->x, &three->y, &three->z}) zero(*column);
  }
  for (Column<float>* column : {&variance, &depth, &guides.solid, &fine.solid}) zero(*column);
}

uint64_t denoise(const WeightedShot& shot, std::span<const TileSums* const> sums, const Window& tile,
                 std::span<Estimate> pixels, const Progress& progress) {
  if (sums.front()->counts().rays == 0) return 0;
  TileDenoiser denoiser(shot, sums, tile);
  const uint64_t rays = denoiser.refine_edges(*sums.front(), progress);
  denoiser.filter_color(pixels);
  denoiser.filter_shadow(pixels);
  return rays;
}

}  // namespace beltrace
