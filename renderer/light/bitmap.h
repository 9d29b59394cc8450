#pragma once

#include <vector>

#include "math/vec.h"

namespace beltrace {

/// Linear RGB, top row first.
struct Bitmap {
  int width = 0;
  int height = 0;
  std::vector<Vec3<float>> texels;
  std::vector<float> alphas{};  ///< None if it is opaque. The texels are not multiplied by them.

  Color texel(int x, int y) const { return texels[static_cast<size_t>(y) * width + x].as<double>(); }

  /// Bilinear, with v upwards. It repeats in u, and in v too if `tiled`.
  Color at(double u, double v, bool tiled = true) const {
    if (!std::isfinite(u + v)) return {};
    const double x = (u - floor(u)) * width - 0.5;
    const double y = (1 - (tiled ? v - floor(v) : clamp(v, 0, 1))) * height - 0.5;
    const auto row = [&](int j) {
      const int line = tiled ? (j + height) % height : static_cast<int>(clamp(1.0 * j, 0, height - 1));
      const int i = static_cast<int>(floor(x));
      return mix(texel((i + width) % width, line), texel((i + 1) % width, line), x - i);
    };
    const int j = static_cast<int>(floor(y));
    return mix(row(j), row(j + 1), y - j);
  }
};

}  // namespace beltrace
