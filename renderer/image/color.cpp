#include "image/color.h"

#include <pango/pango.h>

namespace beltrace {

std::optional<Color> parse_color(const std::string& text) {
  PangoColor color;
  if (text.starts_with('#') && text.size() != 4 && text.size() != 7) return std::nullopt;
  if (pango_color_parse(&color, text.c_str()) == 0) return std::nullopt;
  return from_srgb(Vec3<guint16>{color.red, color.green, color.blue}.as<double>() / 65535);
}

}  // namespace beltrace
