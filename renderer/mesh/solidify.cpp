#include "mesh/solidify.h"

#include <algorithm>

#include "mesh/subdivide.h"

namespace beltrace {
namespace {

/// The triangles of some meshes, in one space.
struct Gathering {
  explicit Gathering(std::span<const MeshPlacing> meshes) {
    is_smooth = std::ranges::any_of(meshes, [](const MeshPlacing& one) { return !one.first->normals.empty(); });
    for (uint32_t i = 0; i < meshes.size(); ++i) add(meshes[i].first, meshes[i].second, i);
  }

  void add(std::shared_ptr<const Mesh> given, const Transform& to_solid, uint32_t paint) {
    if (given->sides != Sides::both) {
      Mesh two_sided = *given;
      two_sided.sides = Sides::both;
      given = std::make_shared<const Mesh>(std::move(two_sided));
    }
    const Mesh& mesh = *given;
    pieces.push_back({given, to_solid, static_cast<uint32_t>(corners.size()), paint});
    const Transform to_mesh = to_solid.inverse();
    const auto position = [&](uint32_t vertex) { return to_solid.point(mesh.position(vertex)).as<float>(); };
    for (const Mesh::Triangle& t : mesh.triangles) {
      corners.push_back({position(t[0]), position(t[1]), position(t[2])});
      for (size_t k = 0; k < 3 && is_smooth; ++k) {
        const Vec normal = mesh.normals.empty() ? mesh.area_vector(t) : mesh.normals[t[k]].as<double>();
        normals.push_back(normalize(to_mesh.pull_back(normal)).as<float>());
      }
    }
  }

  bool is_smooth;
  std::vector<SolidMesh::Piece> pieces;
  std::vector<TriangleTree::Corners> corners;
  std::vector<Vec3<float>> normals;
};

/// Flat, and coloured as the faces beside them are. They must all be on the piece.
Mesh plugging_mesh(std::span<const Plug> plugs, const SolidMesh::Piece& piece) {
  const Mesh& holed = *piece.mesh;
  const Transform to_mesh = piece.to_solid.inverse();
  Mesh mesh;
  mesh.origin = holed.origin;
  for (const auto& [triangle, corner, apex] : plugs) {
    const Mesh::Triangle& beside = holed.triangles[triangle - piece.first];
    const uint32_t a = beside[(corner + 1) % 3], b = beside[corner];
    mesh.triangles.push_back(
        {add_vertex(mesh, holed, a, b, 0), add_vertex(mesh, holed, b, a, 0), add_vertex(mesh, holed, a, b, 0.5F)});
    mesh.positions.back() = to_mesh.point(apex.as<double>()).as<float>();
  }
  mesh.normals.clear();
  return mesh;
}

}  // namespace

std::optional<SolidMesh> solid_within(std::span<const MeshPlacing> meshes, Closure closure) {
  Gathering all(meshes);
  std::optional<Shells> shells = find_shells(all.corners, closure);
  if (!shells) return std::nullopt;
  const std::vector<SolidMesh::Piece> holed = all.pieces;
  const auto piece_of = [&](const Plug& plug) {
    return &*std::prev(std::ranges::upper_bound(holed, plug.triangle, {}, &SolidMesh::Piece::first));
  };
  for (std::span<const Plug> rest = shells->plugs; !rest.empty();) {
    const SolidMesh::Piece* piece = piece_of(rest[0]);
    const std::span alike(rest.begin(),
                          std::ranges::find_if(rest, [&](const Plug& plug) { return piece_of(plug) != piece; }));
    all.add(std::make_shared<const Mesh>(plugging_mesh(alike, *piece)), piece->to_solid, piece->paint);
    rest = rest.subspan(alike.size());
  }
  return SolidMesh(std::move(all.pieces), std::move(shells->triangles), std::move(all.normals), true);
}

SolidMesh sheet_of(std::span<const MeshPlacing> meshes) {
  Gathering all(meshes);
  return {std::move(all.pieces), OrientedTriangles(all.corners), std::move(all.normals), false};
}

}  // namespace beltrace
