// Fewer triangles for the same closed, manifold surface.
#pragma once

#include <functional>

#include "mesh/mesh.h"
#include "system/progress.h"

namespace beltrace {

struct Decimation {
  double tolerance;  ///< Every vertex that is removed stays this near the triangles.
  double longest_edge;
  std::vector<uint32_t> regions;               ///< One a vertex, or none. Vertices beside a border stay.
  std::function<double(const Vec&)> distance;  ///< To the true surface, for the middles of new edges.
};

/// Collapses vertices into their neighbours. The topology stays, and so do sharp edges. Only positions are kept.
void decimate(Mesh& mesh, const Decimation& how, const Progress& progress);

/// Removes separate shells of a few triangles that are thinner than this, unless there is no other. A grid leaves
/// them where a feather edge passes between its points.
void drop_crumbs(Mesh& mesh, double thickness);

}  // namespace beltrace
