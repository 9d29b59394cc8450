#pragma once

#include <vector>

#include "field/maps/charts.h"
#include "field/node.h"
#include "mesh/deform_mesh.h"

namespace beltrace {

struct PlacedMesh {
  MeshShape shape;
  Paint paint;
  DeformChain chain;  ///< Empty if the mesh is rigid.
  Transform to_world;

  /// Before `to_world`.
  Bounds bounds() const { return image(chain, shape.bounds); }
  /// As a length, for this share of its radius.
  double tolerance(double share) const { return share * bounds().tightest_ball().radius; }
};

/// A body with forward maps in it.
struct ChartedBody {
  Node node;
  std::vector<Chart> charts;    ///< In the node's own space.
  std::vector<Node> blended{};  ///< Bodies that the charts are blended with.
};

/// An object in the pieces that are best traced, or meshed, apart.
struct Pieces {
  std::vector<Node> bodies;  ///< Implicit, with their transforms to the world.
  std::vector<ChartedBody> charted;
  std::vector<PlacedMesh> meshes;
};

/// A member of a plain union that is deformed, unbounded or a formula becomes a body of its own, since it then gets
/// its own bound along the ray and slows no other. Members of a group always do.
Pieces split(const Node& object);
std::vector<PlacedMesh> placed_meshes(const Node& object);

}  // namespace beltrace
