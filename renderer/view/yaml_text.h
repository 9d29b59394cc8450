// Values as text for `--set`.
#pragma once

#include <fmt/format.h>

#include "document/writing.h"
#include "math/quaternion.h"

namespace beltrace {

inline std::string on_one_line(const Value& value) {
  std::string text = json_text(value, [](const fs::path& path) { return path.string(); });
  std::erase(text, '\n');
  return text;
}

inline std::string rounded(double x, int decimals) {
  const double scale = std::pow(10, std::abs(decimals));
  return fmt::format("{}", (decimals < 0 ? std::round(x / scale) * scale : std::round(x * scale) / scale) + 0.0);
}

inline std::string rounded(const Vec& v, int decimals) {
  return fmt::format("[{}, {}, {}]", rounded(v.x, decimals), rounded(v.y, decimals), rounded(v.z, decimals));
}

inline std::string rotation_yaml(const Quaternion& q) {
  return fmt::format("{{wxyz: [{}, {}}}", rounded(q.w, 6), rounded(q.v, 6).substr(1));
}

}  // namespace beltrace
