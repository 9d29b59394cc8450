#include "view/glance.h"

#include <fmt/format.h>

#include "document/writing.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"

namespace beltrace {

Vec Glance::direction(const Value& node, std::string_view key) {
  return Properties(evaluation_, node, node_family()).direction(key);
}

Quaternion Glance::rotation(const Value& value) { return read_rotation(evaluation_, value); }

std::string on_one_line(const Value& value) {
  std::string text = json_text(value, [](const fs::path& path) { return path.string(); });
  std::erase(text, '\n');
  return text;
}

std::string rounded(double x, int decimals) {
  const double scale = std::pow(10, std::abs(decimals));
  return fmt::format("{}", (decimals < 0 ? std::round(x / scale) * scale : std::round(x * scale) / scale) + 0.0);
}

std::string rounded(const Vec& v, int decimals) {
  return fmt::format("[{}, {}, {}]", rounded(v.x, decimals), rounded(v.y, decimals), rounded(v.z, decimals));
}

}  // namespace beltrace
