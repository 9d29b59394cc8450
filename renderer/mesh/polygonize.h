#pragma once

#include "field/node.h"
#include "field/program.h"
#include "mesh/mesh.h"
#include "system/progress.h"

namespace beltrace {

/// A closed, manifold mesh of a bounded node in its own space, within about `tolerance` of the surface. The solid
/// is meshed undeformed, where its faces are flat and its edges sharp, and then deformed. Meshes in it are left
/// out. Throws InputError past `max_triangles`.
Mesh polygonize(const Node& node, double tolerance, const Progress& progress = {});

/// Dual contouring on a grid of this cell size, with a vertex for each sheet of surface in a cell, which keeps the
/// mesh manifold and its edges sharp. Throws InputError past `max_triangles`.
Mesh contour(const Program& program, const Bounds& bounds, double cell, const Progress& progress);

}  // namespace beltrace
