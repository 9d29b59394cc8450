#pragma once

#include "field/node.h"
#include "mesh/mesh.h"
#include "system/progress.h"

namespace beltrace {

/// A closed, manifold mesh of a bounded node in its own space, within about `tolerance` of the surface. The solid
/// is meshed undeformed, where its faces are flat and its edges sharp, and then deformed. Meshes in it are left
/// out. Throws InputError past `max_triangles`.
Mesh polygonize(const Node& node, double tolerance, const Progress& progress = {});

}  // namespace beltrace
