#pragma once

#include "math/bounds.h"
#include "support.h"

namespace beltrace {

/// A scene of just these labels, on white, where an em of mathematics is 56 pixels.
inline std::string labelled(const std::string& labels) {
  return "image: {size: [720, 360], background: white, text_size: 50}\nrender: {samples: 1}\n"
         "camera: {position: [0, 0, 5], look_at: [0, 0, 9]}\nobjects: {type: box}\nlabels: " +
         labels + "\n";
}

/// The box round what is not white, in pixels.
inline Bounds ink_of(const Image& image, int left = 0, int right = 1 << 30) {
  Bounds box;
  for (int y = 0; y < image.full_height; ++y) {
    for (int x = left; x < std::min(right, image.full_width); ++x) {
      if (smallest(color_at(image, x, y)) < 0.6) box.include(Vec{x + 0.5, y + 0.5, 0});
    }
  }
  return box;
}

}  // namespace beltrace
