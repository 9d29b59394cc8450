#pragma once

#include "field/node.h"
#include "field/program.h"
#include "mesh/mesh.h"
#include "system/progress.h"

namespace beltrace {

/// A closed, manifold mesh of a bounded node in its own space, less the mesh's `origin`, within about `tolerance`
/// of the surface. The solid is meshed undeformed, where its faces are flat and its edges sharp, thinned to the
/// triangles that it needs, and then deformed. Meshes in it are left out. One that is `to_be_painted` keeps enough
/// triangles for its colours to be found. Throws InputError past `max_triangles`.
Mesh polygonize(const Node& node, double tolerance, bool to_be_painted = false, const Progress& progress = {});

/// For each corner of each of that mesh's triangles, the solid's own normal on that triangle's side of any edge.
std::vector<Vec3<float>> true_normals(const Mesh& mesh, const Node& node, const Progress& progress);

struct ContourGrid {
  Bounds bounds;
  Vec cell;
  Vec origin;    ///< The mesh's.
  double slack;  ///< How far a vertex may be from the surface.
};

struct Contoured {
  Mesh mesh;
  size_t pinches;  ///< Places where a wall or a gap is too thin for the grid.
};

/// Dual contouring, with a vertex for each sheet of surface in a cell, which keeps the mesh manifold and its edges
/// sharp. Throws InputError past `max_triangles`.
Contoured contour(const Program& program, const ContourGrid& grid, const Progress& progress);

}  // namespace beltrace
