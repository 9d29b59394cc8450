#pragma once

#include <optional>

#include "image/encode.h"
#include "light/bitmap.h"

namespace beltrace {

inline constexpr size_t max_pixels = size_t{1} << 28U;

/// A file's first four channels as they are stored: sRGB with straight alpha, or linear and premultiplied.
struct Decoded {
  int width = 0;
  int height = 0;
  bool linear = false;
  bool has_alpha = false;
  std::vector<float> rgba;
  std::optional<Stamp> stamp;
};

/// Reads every pixel. Throws InputError if the file is missing, cut short or damaged.
Decoded read_image(const fs::path& path);

/// In linear RGB, with no value negative or undefined.
Bitmap read_bitmap(const fs::path& path);

}  // namespace beltrace
