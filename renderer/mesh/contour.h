#pragma once

#include "field/program.h"
#include "mesh/mesh.h"
#include "system/progress.h"

namespace beltrace {

/// Dual contouring on a grid of this cell size, with a vertex for each sheet of surface in a cell, which keeps the
/// mesh manifold and its edges sharp. Throws InputError past `max_triangles`.
Mesh contour(const Program& program, const Bounds& bounds, double cell, const Progress& progress);

}  // namespace beltrace
