#include "math/polyhedra.h"

#include <algorithm>
#include <array>

namespace beltrace {
namespace {

constexpr double golden = 1.618033988749894848;

/// The distinct directions that the seeds give under changes of sign and cyclic shifts.
std::vector<Vec> orbit(std::initializer_list<Vec> seeds) {
  std::vector<Vec> all;
  for (Vec seed : seeds) {
    for (int shift = 0; shift < 3; ++shift, seed = {seed.z, seed.x, seed.y}) {
      for (const Vec& signs : {Vec{1, 1, 1}, Vec{1, -1, 1}, Vec{1, 1, -1}, Vec{1, -1, -1}}) {
        for (const Vec& v : {normalize(seed) * signs, -normalize(seed) * signs}) {
          if (std::find(all.begin(), all.end(), v) == all.end()) all.push_back(v);
        }
      }
    }
  }
  return all;
}

std::vector<Vec> tetrahedron(double parity) {
  std::vector<Vec> corners = orbit({{1, 1, 1}});
  std::erase_if(corners, [&](const Vec& v) { return v.x * v.y * v.z * parity < 0; });
  return corners;
}

struct Solid {
  std::vector<Vec> vertices, faces;
};

const Solid& lookup(Platonic solid) {
  static const std::array<Solid, 5> solids = [] {
    const auto six = orbit({x_axis});
    const auto eight = orbit({{1, 1, 1}});
    const auto twelve = orbit({{0, 1, golden}});
    const auto twenty = orbit({{1, 1, 1}, {0, golden, 1 / golden}});
    return std::array<Solid, 5>{
        {{tetrahedron(1), tetrahedron(-1)}, {eight, six}, {six, eight}, {twenty, twelve}, {twelve, twenty}}};
  }();
  return solids.at(static_cast<size_t>(solid));
}

}  // namespace

const std::vector<Vec>& vertices_of(Platonic solid) { return lookup(solid).vertices; }
const std::vector<Vec>& faces_of(Platonic solid) { return lookup(solid).faces; }

double inradius_of(Platonic solid) {
  double height = 0;
  for (const Vec& vertex : vertices_of(solid)) height = max(height, dot(vertex, faces_of(solid).front()));
  return height;
}

}  // namespace beltrace
