// Text and arrows on top of a picture. Lengths are in the picture's pixels, from its top left.
#pragma once

#include <optional>
#include <vector>

#include "beltrace/image.h"
#include "image/text/rich_text.h"
#include "light/bitmap.h"

namespace beltrace {

struct Mark {
  RichText text{};
  Vec2<double> at{};
  /// The point of the text that is put there: (0, 0) is its top left, and (1, 1) its bottom right.
  Vec2<double> anchor{0.5, 0.5};
  double size = 12;
  std::string font{};  ///< A family; empty for the default.
  Color color{};
  double opacity = 1;
  double angle = 0;                     ///< Clockwise, in radians.
  std::optional<Vec2<double>> arrow{};  ///< Where an arrow from the text points.
  double line_width = 1;
  std::optional<Color> halo{};  ///< Of a border round the text, which keeps it clear of what is behind.
};

using Overlay = std::vector<Mark>;

/// The width and height of its text.
Vec2<double> size_of(const Mark& mark);

void draw(const Overlay& overlay, Image& image);

/// The marks on a plain ground, to use as a texture.
Bitmap paint(const Overlay& overlay, int width, int height, const Color& ground);

}  // namespace beltrace
