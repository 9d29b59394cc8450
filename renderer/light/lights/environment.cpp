#include "light/lights/environment.h"

#include <algorithm>

namespace beltrace {
namespace {

/// Both in [0, 1]: the longitude, and the angle down from the zenith.
Vec2<double> to_picture(const Vec& d) {
  return {0.5 + atan2(d.x, -d.z) / (2 * pi), std::acos(clamp(d.y, -1, 1)) / pi};
}

/// Inverts running sums: the bin that `u` falls in, plus how far through it.
template <class Sum>
double invert(const Sum* sums, int bins, double u) {
  const double wanted = u * sums[bins];
  const auto bin = std::upper_bound(sums + 1, sums + bins, wanted) - sums - 1;
  return static_cast<double>(bin) +
         clamp((wanted - sums[bin]) / (sums[bin + 1] - sums[bin] + 1e-300), 0.001, 0.999);
}

}  // namespace

Panorama::Panorama(std::shared_ptr<const Bitmap> bitmap)
    : picture_{std::move(bitmap), {.wrap_v = UvMapping::Wrap::clamp}}, rows_{0} {
  const int width = picture_.bitmap->width;
  const int height = picture_.bitmap->height;
  std::vector<double> sums(width + 1);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      // The mean of the bilinear picture over the texel, so that a sun's blurred rim is drawn too.
      double mean = 0;
      for (const double dx : {0.25, 0.75}) {
        for (const double dy : {0.25, 0.75})
          mean += luminance(picture_.texel_at({(x + dx) / width, 1 - (y + dy) / height, 0}));
      }
      sums[x + 1] = sums[x] + mean + 1e-12;
    }
    rows_.push_back(rows_.back() + sums.back() * std::sin(pi * (y + 0.5) / height));
    for (const double sum : sums) columns_.push_back(static_cast<float>(sum / sums.back()));
  }
}

Color Panorama::radiance(const Vec& direction) const {
  const auto [u, v] = to_picture(direction);
  return picture_.texel_at({u, 1 - v, 0});
}

double Panorama::pdf(const Vec& direction) const {
  const int width = picture_.bitmap->width;
  const int height = picture_.bitmap->height;
  const auto [u, v] = to_picture(direction);
  const auto x = static_cast<size_t>(clamp(u * width, 0, width - 1));
  const auto y = static_cast<size_t>(clamp(v * height, 0, height - 1));
  const float* row = &columns_[y * (width + 1)];
  const double chance = (rows_[y + 1] - rows_[y]) / rows_.back() * (row[x + 1] - row[x]);
  return chance * width * height / (2 * pi * pi * max(std::hypot(direction.x, direction.z), 1e-9));
}

Vec Panorama::sample(double u, double v) const {
  const int width = picture_.bitmap->width;
  const double y = invert(rows_.data(), picture_.bitmap->height, u);
  const double x = invert(&columns_[static_cast<size_t>(y) * (width + 1)], width, v);
  const auto [sine, cosine] = sin_cos(pi * y / picture_.bitmap->height);
  const Vec2<double> round = on_circle(sine, x / width - 0.5);
  return {round.y, cosine, -round.x};
}

}  // namespace beltrace
