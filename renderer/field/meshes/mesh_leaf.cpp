#include "field/meshes/mesh_leaf.h"

#include "field/meshes/solid_mesh.h"

namespace beltrace::instruction {

double MeshLeaf::distance(const Vec& p) const {
  return mesh->nearest(p, level + half_thickness).distance.value - half_thickness;
}

// A cut has the paint of the nearest face, however deep it is.
MeshLeaf::Description MeshLeaf::describe(const Vec& p, bool smoothly) const {
  const SolidMesh::Nearest found =
      mesh->nearest(p, !has_one_part && mesh->contains(p) ? infinity : level + half_thickness);
  const auto& [value, gradient] = found.distance;
  const uint32_t triangle = found.foot.triangle;
  return {{value - half_thickness, smoothly ? mesh->smoothed(found) : gradient},
          first_part + (has_one_part ? 0 : mesh->pieces()[mesh->piece_of(triangle)].paint),
          half_thickness > 0 ? dot(gradient, normalize(mesh->triangles().area_vector(triangle))) + 0.1 : 1};
}

}  // namespace beltrace::instruction
