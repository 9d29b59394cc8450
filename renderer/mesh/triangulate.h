#pragma once

#include <span>

#include "mesh/mesh.h"

namespace beltrace {

/// Appends triangles of the corners' numbers, with the polygon's winding. It may be concave, touch itself, or be
/// somewhat bent. Throws InputError if it is so intricate that this would take minutes.
void triangulate(std::span<const Vec> polygon, std::vector<Mesh::Triangle>& triangles);

}  // namespace beltrace
