#pragma once

#include "field/program.h"
#include "mesh/mesh.h"

namespace beltrace {

/// The part of a mesh that is within a solid, or else the part outside it. The solid is in the mesh's own space.
/// The new rim's vertices are on its surface, and its edges within about `tolerance` of that. Throws as
/// subdivided() does.
Mesh clipped(const Mesh& mesh, const Program& solid, bool keeps_inside, double tolerance);

}  // namespace beltrace
