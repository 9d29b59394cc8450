// The five regular solids.
#pragma once

#include <vector>

#include "math/vec.h"

namespace beltrace {

enum class Platonic : uint8_t { tetrahedron, cube, octahedron, dodecahedron, icosahedron };

/// Unit vectors to the vertices. The cube's faces are perpendicular to the axes, and the others share its symmetry.
const std::vector<Vec>& vertices_of(Platonic solid);
/// Unit outward normals of the faces.
const std::vector<Vec>& faces_of(Platonic solid);
/// The distance of the faces from the centre, when that of the vertices is 1.
double inradius_of(Platonic solid);

}  // namespace beltrace
