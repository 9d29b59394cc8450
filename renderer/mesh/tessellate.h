#pragma once

#include <functional>

#include "mesh/mesh.h"
#include "mesh/patch.h"

namespace beltrace {

/// Triangles whose vertices lie on a patch.
struct Tessellation {
  struct Vertex {
    Vec place;
    Vec position;
    Vec normal;
    double depth;
  };

  std::vector<Vertex> vertices;
  std::vector<Mesh::Triangle> triangles;
};

/// Within `tolerance`, as a share of the radius, of what shows of the patch, and with no cracks: see close_seams().
/// Throws InputError if that takes too many triangles. One that `is_rough` settles for its knots long before that.
Tessellation tessellate(const ProjectedPatch& patch, double tolerance, bool is_rough);

/// The curve on which u (direction 1) or v (direction 0) is held at this share, likewise. It is in pieces if parts
/// do not show.
std::vector<std::vector<ProjectedPatch::Point>> trace_line(const ProjectedPatch& patch, const PatchScale& scale,
                                                           int direction, double share, double tolerance);

/// Wherever the patch's border meets itself, in any direction and with any shift, gives both sides the same
/// vertices, to the last bit of their positions. Each side keeps its own places and normals. The triangles that
/// this leaves with no area, as at a pole, are dropped. `tolerance_at` is a length, for a position.
void close_seams(Tessellation& mesh, const ProjectedPatch& patch,
                 const std::function<double(const Vec&)>& tolerance_at);

}  // namespace beltrace
