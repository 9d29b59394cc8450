#include "mesh/texture_place.h"

#include "field/meshes/solid_mesh.h"
#include "mesh/mesh.h"

namespace beltrace {

TexturePlace texture_place(const Part& part, const Vec& local, bool behind) {
  if (!part.mesh) {
    const auto [u, v] = part.solid.uv(local);
    return {part.to_texture.point(local), {{static_cast<float>(u), static_cast<float>(v)}}};
  }
  const auto [point, u, v, triangle] = part.mesh->triangles().tree.nearest(local);
  const SolidMesh::Piece& piece = part.mesh->pieces()[part.mesh->piece_of(triangle)];
  const Mesh& mesh = *piece.mesh;
  const auto [a, b, c] = mesh.triangles[triangle - piece.first];
  const std::vector<Vec3<float>>& rest = mesh.rest.empty() ? mesh.positions : mesh.rest;
  const Vec foot = rest[a].as<double>() * (1 - u - v) + rest[b].as<double>() * u + rest[c].as<double>() * v;
  return {foot + piece.to_solid.inverse().vector(local - point) + mesh.origin,
          within(mesh.attributes(a, behind), mesh.attributes(b, behind), mesh.attributes(c, behind),
                 static_cast<float>(u), static_cast<float>(v))};
}

}  // namespace beltrace
