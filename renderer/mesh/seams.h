#pragma once

#include <functional>

#include "mesh/tessellate.h"

namespace beltrace {

/// Wherever the patch's border meets itself, in any direction and with any shift, gives both sides the same
/// vertices, to the last bit of their positions. Each side keeps its own places and normals. The triangles that
/// this leaves with no area, as at a pole, are dropped. `tolerance_at` is a length, for a position.
void close_seams(Tessellation& mesh, const ProjectedPatch& patch,
                 const std::function<double(const Vec&)>& tolerance_at);

}  // namespace beltrace
