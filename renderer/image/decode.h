#pragma once

#include <optional>

#include "image/encode.h"

namespace beltrace {

inline constexpr size_t max_pixels = size_t{1} << 28U;

/// A file's picture as it is stored: as a rule sRGB with straight alpha, or linear and premultiplied.
struct Decoded {
  int width = 0;
  int height = 0;
  bool linear = false;
  bool has_alpha = false;
  std::vector<float> rgba{};
  std::optional<Stamp> stamp{};
  bool premultiplied = false;
  int orientation = 1;  ///< EXIF's number for how it is to be turned.
  Window whole{};       ///< The picture that these pixels are part of, from their own top left.
};

/// Reads every pixel. The format goes by the contents, and the picture in a layered file by its channels' names.
/// Throws InputError if the file is missing, cut short or damaged.
Decoded read_image(const Blob& file);
inline Decoded read_image(const fs::path& path) { return read_image(Blob{path}); }

}  // namespace beltrace
