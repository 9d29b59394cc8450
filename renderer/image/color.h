#pragma once

#include <optional>
#include <string>

#include "math/srgb.h"

namespace beltrace {

/// The colour of a linear, premultiplied RGBA pixel, as sRGB with straight alpha.
inline Vec straight_srgb(const float* rgba) {
  return rgba[3] > 0 ? to_srgb(Color{rgba[0], rgba[1], rgba[2]} / rgba[3]) : Vec();
}

/// "#rgb", "#rrggbb" or a CSS name, in any letter case.
std::optional<Color> parse_color(const std::string& text);

}  // namespace beltrace
