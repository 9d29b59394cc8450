#pragma once

#include <functional>

#include "mesh/mesh.h"

namespace beltrace {

/// Adds the vertex that is `share` of the way between two of `source`, which may be the mesh itself, and returns
/// its number.
uint32_t add_vertex(Mesh& mesh, const Mesh& source, uint32_t a, uint32_t b, float share);

inline uint64_t edge_key(uint32_t a, uint32_t b) { return uint64_t{std::min(a, b)} << 32U | std::max(a, b); }

/// Of those that must split; -1 if none must. Edge i runs from corner i to the next.
template <class Splits>
int longest_edge(const std::array<Vec, 3>& corners, const Splits& splits) {
  int longest = -1;
  double greatest = 0;
  for (int i = 0; i < 3; ++i) {
    const double size = length_squared(corners[(i + 1) % 3] - corners[i]);
    if (size > greatest && splits(i)) {
      longest = i;
      greatest = size;
    }
  }
  return longest;
}

/// Halves edges until none `splits`. That must go by an edge's two ends alone, in either order, so that neighbours
/// agree and no crack opens, even along a seam of doubled vertices. Throws InputError past twice `max_triangles`.
Mesh subdivided(const Mesh& mesh, const std::function<bool(const Vec&, const Vec&)>& splits);

}  // namespace beltrace
