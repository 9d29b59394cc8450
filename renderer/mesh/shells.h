// What triangles bound, however they were written: unwelded, flipped, doubled or with holes.
#pragma once

#include "field/meshes/oriented_triangles.h"
#include "mesh/closure.h"

namespace beltrace {

/// A fan closes each hole. This is one of its triangles, on the edge from a corner of a triangle to its next.
struct Plug {
  uint32_t triangle, corner;
  Vec3<float> apex;
};

struct Shells {
  OrientedTriangles triangles;  ///< Those that were given, and then the plugs.
  std::vector<Plug> plugs;
};

/// Nothing if they are open. A triangle that only repeats another faces neither way.
std::optional<Shells> find_shells(std::vector<TriangleTree::Corners> triangles, Closure closure);

}  // namespace beltrace
