#include "math/quaternion.h"

#include <algorithm>
#include <array>

namespace beltrace {

Quaternion Quaternion::euler(const Vec& angles, std::string_view order) {
  Quaternion q;
  for (const char name : order) {
    Vec axis;
    axis[name - 'x'] = 1;
    q = turn(angles[name - 'x'], axis) * q;
  }
  return q;
}

Quaternion Quaternion::of(const Basis<double>& frame) {
  const auto& [x, y, z] = frame;
  // Each row is q times four times one of its components. The longest is the best conditioned.
  const std::array<Quaternion, 4> rows{{{1 + x.x + y.y + z.z, {y.z - z.y, z.x - x.z, x.y - y.x}},
                                        {y.z - z.y, {1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z}},
                                        {z.x - x.z, {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y}},
                                        {x.y - y.x, {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z}}}};
  const auto shorter = [](const Quaternion& a, const Quaternion& b) { return dot(a, a) < dot(b, b); };
  return nearest_sign(normalize(*std::max_element(rows.begin(), rows.end(), shorter)), {});
}

Quaternion Quaternion::between(const Vec& from, const Vec& to) {
  const Quaternion q{1 + dot(from, to), cross(from, to)};
  return length(q) < 1e-9 ? Quaternion{0, Basis<double>::around(from).x} : normalize(q);
}

Vec rotation_vector(const Quaternion& q) {
  const double sine = length(q.v);
  if (sine < 1e-300) return q.w > 0 ? Vec{} : z_axis * (2 * pi);
  return q.v * (2 * std::atan2(sine, q.w) / sine);
}

Quaternion from_rotation_vector(const Vec& v) {
  const double angle = length(v);
  return angle == 0 ? Quaternion{} : Quaternion::turn(angle, v / angle);
}

Quaternion slerp(const Quaternion& a, const Quaternion& b, double share) {
  return a * from_rotation_vector(rotation_vector(conjugate(a) * b) * share);
}

}  // namespace beltrace
