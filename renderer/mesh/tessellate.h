#pragma once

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
/// Throws InputError if that takes too many triangles.
Tessellation tessellate(const ProjectedPatch& patch, double tolerance);

/// The curve on which u (direction 1) or v (direction 0) is held at this share, likewise. It is in pieces if parts
/// do not show.
std::vector<std::vector<ProjectedPatch::Point>> trace_line(const ProjectedPatch& patch, const PatchScale& scale,
                                                           int direction, double share, double tolerance);

}  // namespace beltrace
