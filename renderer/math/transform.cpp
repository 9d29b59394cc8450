#include "math/transform.h"

#include <algorithm>

namespace beltrace {

Transform Transform::rotation(const Quaternion& q) {
  return frame({rotate(x_axis, q), rotate(y_axis, q), rotate(z_axis, q)});
}

Transform Transform::frame(const Basis<double>& axes, const Vec& origin) {
  return {{axes.to_local(x_axis), axes.to_local(y_axis), axes.to_local(z_axis)}, origin};
}

Transform Transform::inverse() const {
  const double d = determinant();
  Transform result = frame({cross(rows.y, rows.z) / d, cross(rows.z, rows.x) / d, cross(rows.x, rows.y) / d});
  result.offset = -result.vector(offset);
  return result;
}

std::array<float, 12> Transform::as_floats() const {
  std::array<float, 12> values{};
  for (int i = 0; i < 12; ++i) values[i] = static_cast<float>(i % 4 == 3 ? offset[i / 4] : rows[i / 4][i % 4]);
  return values;
}

Transform Transform::final_turn() const {
  std::array columns{vector(x_axis), vector(y_axis), vector(z_axis)};
  const auto longest = [&] {
    return normalize(std::ranges::max(columns, {}, [](const Vec& v) { return length(v); }));
  };
  const Vec first = longest();
  for (Vec& column : columns) column = column - first * dot(first, column);
  const Vec second = longest();
  return frame({first, second, cross(first, second)});
}

double Transform::stretch() const {
  // The largest eigenvalue of the symmetric M Mᵀ, by the trigonometric solution of its cubic.
  const double mean = (length_squared(rows.x) + length_squared(rows.y) + length_squared(rows.z)) / 3;
  const Transform deviation{
      {vector(rows.x) / mean - x_axis, vector(rows.y) / mean - y_axis, vector(rows.z) / mean - z_axis}};
  const auto& [a, b, c] = deviation.rows;
  const double spread = std::sqrt((length_squared(a) + length_squared(b) + length_squared(c)) / 6);
  if (spread < 1e-14) return std::sqrt(mean);
  const double angle = std::acos(clamp(deviation.determinant() / (2 * spread * spread * spread), -1, 1)) / 3;
  return std::sqrt(mean * (1 + 2 * spread * std::cos(angle)));
}

}  // namespace beltrace
