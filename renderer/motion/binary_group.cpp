#include "motion/binary_group.h"

#include <algorithm>
#include <array>

#include "math/polyhedra.h"

namespace beltrace {

std::vector<Quaternion> elements_of(BinaryGroup group) {
  std::vector<Quaternion> generators{{0, x_axis}, {0, y_axis}};
  if (group != BinaryGroup::quaternion) generators.push_back({0.5, splat(0.5)});
  if (group == BinaryGroup::octahedral) generators.push_back(Quaternion::turn(pi / 2, x_axis));
  if (group == BinaryGroup::icosahedral) {
    generators.push_back(Quaternion::turn(2 * pi / 5, vertices_of(Platonic::icosahedron).front()));
  }
  std::vector<Quaternion> elements{Quaternion{}};
  for (size_t i = 0; i < elements.size(); ++i) {
    for (const Quaternion& generator : generators) {
      const Quaternion product = elements[i] * generator;
      const auto same = [&](const Quaternion& q) { return length(q - product) < 1e-9; };
      if (std::ranges::none_of(elements, same)) elements.push_back(product);
    }
  }
  std::ranges::sort(elements, std::greater<>(), [](const Quaternion& q) {
    const auto rounded = [](double x) { return std::lround(x * 1e6); };
    return std::array{rounded(q.w), rounded(q.v.x), rounded(q.v.y), rounded(q.v.z)};
  });
  return elements;
}

}  // namespace beltrace
