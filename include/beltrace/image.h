#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace beltrace {

/// A rectangle of pixels. (0, 0) is the top left of the whole picture.
struct Window {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  size_t area() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
  bool operator==(const Window&) const = default;
};

/// Linear pixels with premultiplied alpha.
struct Image {
  int full_width = 0;
  int full_height = 0;
  Window window;                      ///< The part of the picture that is here: all of it, unless it was cropped.
  std::vector<std::string> channels;  ///< R, G, B and A, then any passes.
  std::vector<float> pixels;          ///< The window's rows from the top, with each pixel's channels together.

  /// The channels of the pixel at (x, y) in the whole picture, which must be in the window.
  float* at(int x, int y) { return &pixels[offset(x, y)]; }
  const float* at(int x, int y) const { return &pixels[offset(x, y)]; }

 private:
  size_t offset(int x, int y) const {
    return (static_cast<size_t>(y - window.y) * static_cast<size_t>(window.width) +
            static_cast<size_t>(x - window.x)) *
           channels.size();
  }
};

}  // namespace beltrace
