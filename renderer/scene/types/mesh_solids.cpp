#include "scene/types/mesh_solids.h"

#include "mesh/clip.h"
#include "mesh/solidify.h"
#include "mesh/strands.h"

namespace beltrace {
namespace {

/// As a share of a mesh's radius. Only what is subdivided depends on it.
double tolerance_for(ShotReader& reader) { return reader.mesh_tolerance().value_or(budget::rough_mesh_tolerance); }

/// Triangles, with the deformations done.
MeshShape baked(ShotReader& reader, const PlacedMesh& placed) {
  const bool has_strands = !placed.shape.mesh->strands.empty();
  if (placed.chain.empty() && !has_strands) return placed.shape;
  const double share = tolerance_for(reader);
  const auto shape = reader.memo.get<MeshShape>(Fingerprint::of(placed.shape, placed.chain, share), [&] {
    Mesh mesh = has_strands ? skinned(*placed.shape.mesh, share * finer_if_deformed) : *placed.shape.mesh;
    return shape_of(placed.chain.empty() ? std::move(mesh) : deform(mesh, placed.chain, placed.tolerance(share)));
  });
  reader.hold(shape);
  return *shape;
}

Node node_of(const PlacedMesh& placed) {
  Node node(placed.shape, placed.paint);
  for (const DeformStep& step : placed.chain) {
    node.transform = step.before;
    node = Node(Combination{Operation::unite, {std::move(node)}});
    node.deform(step.deformation, step.identity);
  }
  node.transform = placed.to_world;
  return node;
}

/// Nothing if they are open and have no thickness. It is made in the first one's own space, unless that is
/// stretched unevenly, and so outlasts a move.
std::optional<Node> solid_of(ShotReader& reader, std::span<const PlacedMesh> meshes, Closure closure,
                             double thickness) {
  const Transform to_node = meshes[0].to_world.is_even() ? meshes[0].to_world : Transform();
  std::vector<MeshPlacing> placings;
  MeshSolid content{.solid = {}, .paints = {}, .thickness = thickness / to_node.stretch()};
  for (const PlacedMesh& placed : meshes) {
    const bool is_there = Fingerprint::of(placed.to_world) == Fingerprint::of(to_node);
    placings.emplace_back(baked(reader, placed).mesh, is_there ? Transform() : to_node.inverse() * placed.to_world);
    content.paints.push_back(placed.paint);
  }
  Fingerprint key = Fingerprint::of(closure, thickness > 0);
  for (const auto& [mesh, to_solid] : placings) key = Fingerprint::of(key, mesh, to_solid);
  const auto made = reader.memo.get<std::optional<SolidMesh>>(key, [&]() -> std::optional<SolidMesh> {
    return thickness > 0 ? sheet_of(placings) : solid_within(placings, closure);
  });
  reader.hold(made);
  if (!*made) return std::nullopt;
  content.solid = {made, &**made};
  Node node(content, content.whole_paint());
  node.transform = to_node;
  return node;
}

/// Its solids, with its transform.
Node without_meshes(const Node& node) {
  if (!node.contains(is_mesh)) return node;
  std::vector<Node> members;
  for (const Node& member : node.members()) {
    if (member.contains(is_implicit_leaf)) members.push_back(without_meshes(member));
  }
  return members.empty() ? group_of({}) : with_members(node, std::move(members));
}

/// Its tubes and balls are closed whatever its faces are, and keep their own size.
Node with_solid_meshes(ShotReader& reader, const Node& node, Closure closure, double thickness) {
  std::array<std::vector<PlacedMesh>, 2> faces_and_tubes;
  for (PlacedMesh& placed : placed_meshes(node))
    faces_and_tubes[placed.shape.mesh->strands.empty() && !placed.shape.is_skin ? 0 : 1].push_back(
        std::move(placed));
  const auto& [faces, tubes] = faces_and_tubes;
  std::vector<Node> nodes;
  if (node.contains(is_implicit_leaf)) nodes.push_back(without_meshes(node));
  const auto add = [&](std::span<const PlacedMesh> meshes, const std::optional<Node>& solid) {
    if (solid) return nodes.push_back(*solid);
    std::ranges::transform(meshes, std::back_inserter(nodes), node_of);
  };
  add(faces, faces.empty() ? std::nullopt : solid_of(reader, faces, closure, thickness));
  add(tubes, tubes.empty() || thickness > 0 ? std::nullopt : solid_of(reader, tubes, Closure::closed, 0));
  return Node(Combination{Operation::unite, std::move(nodes)});
}

}  // namespace

std::vector<Key> with_solid_keys(std::vector<Key> own) {
  own.insert(
      own.end(),
      {{"thickness", "number", "0", "If set, it is the solid within half of this from its faces.", not_negative},
       {"solid", "flag", "",
        "Whether it has an inside, for cuts and blends. By default it has if it is closed, or is a `mesh` with "
        "only small holes."}});
  return own;
}

Node with_thickness(ShotReader& reader, const Properties& props, Node node, Closure closure) {
  props.exclusive({"thickness", "solid"});
  reader.notes.closure = !props.has("solid") ? closure : props.flag("solid") ? Closure::closed : Closure::open;
  const double thickness = props.number("thickness");
  return thickness > 0 && node.contains(is_mesh) ? with_solid_meshes(reader, node, closure, thickness) : node;
}

Node solidified(ShotReader& reader, Node node, Closure closure) {
  const Transform placing = std::exchange(node.transform, {});
  Node solid = with_solid_meshes(reader, node, closure, 0);
  std::tie(solid.transform, solid.name) = std::pair{placing, node.name};
  return solid;
}

SolidsAndSheets::SolidsAndSheets(const Node& node) : solids(without_meshes(node)), sheets(placed_meshes(node)) {}

Node clipped_by(ShotReader& reader, const PlacedMesh& sheet, const Node& solid, bool keeps_inside,
                const Location& where) {
  if (needs_charts(solid)) {
    throw InputError(
        "a solid whose deformation is given only forwards cannot clip an open surface; give its `map` by the "
        "inverse, or give the surface a `thickness`");
  }
  if (solid.local_bounds().empty()) return keeps_inside ? group_of({}) : node_of(sheet);
  Node cutter = solid;
  cutter.transform = sheet.to_world.inverse() * solid.transform;
  const MeshShape whole = baked(reader, sheet);
  const double share = tolerance_for(reader);
  const auto shape = reader.memo.get<MeshShape>(Fingerprint::of(whole, cutter, keeps_inside, share), [&] {
    const Program program = compile(Node(Combination{Operation::unite, {cutter}}), reader.memo);
    const double radius =
        min(whole.bounds.tightest_ball().radius, keeps_inside ? cutter.bounds().tightest_ball().radius : infinity);
    return shape_of(clipped(*whole.mesh, program, keeps_inside, share * radius));
  });
  reader.hold(shape);
  reader.count_triangles(
      shape->mesh->triangles.size() - std::min(shape->mesh->triangles.size(), whole.mesh->triangles.size()), where);
  Node node = shape->mesh->triangles.empty() ? group_of({}) : Node(*shape, sheet.paint);
  node.transform = sheet.to_world;
  return node;
}

}  // namespace beltrace
