#include "image/decode.h"

#include <algorithm>

#include "math/srgb.h"

namespace beltrace {
namespace {

/// Files of whole numbers have at most 16 bits, so a table serves.
float linear_of(double encoded) {
  constexpr size_t top = 65535;
  static const std::vector<float> table = [] {
    std::vector<float> values(top + 1);
    for (size_t i = 0; i <= top; ++i) values[i] = static_cast<float>(from_srgb(static_cast<double>(i) / top));
    return values;
  }();
  return table[std::lround(min(encoded, 1) * top)];
}

/// Where a stored pixel is shown. EXIF's 2 to 4 are mirrorings, and 5 to 8 swap the axes first.
std::pair<int, int> shown_at(int x, int y, int orientation, const Bitmap& shown) {
  if (orientation > 4) std::swap(x, y);
  const int mirroring = (orientation - 1) % 4;
  return {mirroring == 1 || mirroring == 2 ? shown.width - 1 - x : x, mirroring >= 2 ? shown.height - 1 - y : y};
}

}  // namespace

Bitmap read_bitmap(const Blob& file, Purpose purpose) {
  const Decoded image = read_image(file);
  const Window& whole = image.whole;
  const bool is_upright = purpose == Purpose::picture || purpose == Purpose::sky;
  const bool divides = image.premultiplied && purpose != Purpose::sky;
  const int orientation = is_upright && image.orientation > 1 && image.orientation <= 8 ? image.orientation : 1;
  const size_t size = static_cast<size_t>(whole.width) * whole.height;
  Bitmap bitmap{whole.width, whole.height, std::vector<Vec3<float>>(size),
                std::vector<float>(image.has_alpha ? size : 0)};
  if (orientation > 4) std::swap(bitmap.width, bitmap.height);
  const bool encoded = !image.linear && purpose != Purpose::mesh_numbers;
  for (int y = std::max(whole.y, 0); y < std::min(image.height, whole.y + whole.height); ++y) {
    for (int x = std::max(whole.x, 0); x < std::min(image.width, whole.x + whole.width); ++x) {
      const float* pixel = &image.rgba[4 * (static_cast<size_t>(y) * image.width + x)];
      const auto [column, row] = shown_at(x - whole.x, y - whole.y, orientation, bitmap);
      const size_t i = static_cast<size_t>(row) * bitmap.width + column;
      const double alpha = clamp<double>(pixel[3], 0, 1);
      for (int c = 0; c < 3; ++c) {
        const double value = clamp<double>(pixel[c] / (divides && alpha > 0 ? alpha : 1), 0, 1e9);
        bitmap.texels[i][c] = encoded ? linear_of(value) : static_cast<float>(value);
      }
      if (image.has_alpha) bitmap.alphas[i] = static_cast<float>(alpha);
    }
  }
  if (std::ranges::all_of(bitmap.alphas, [](float alpha) { return alpha == 1; }))
    bitmap.alphas = std::vector<float>();
  return bitmap;
}

}  // namespace beltrace
