#include "trace/split.h"

namespace beltrace {
namespace {

/// `chain`, then `to_world`, take the parent's space to the world.
void find_meshes(const Node& node, DeformChain chain, Transform to_world, std::vector<PlacedMesh>& found) {
  if (!node.contains(is_mesh)) return;
  Transform& inner = chain.empty() ? to_world : chain.front().before;
  inner = inner * node.transform;
  for (size_t i = node.deformations.size(); i-- > 0;)
    chain.insert(chain.begin(), {{}, node.deformations[i].deformation, node.deformations[i].identity});
  if (const auto* shape = std::get_if<MeshShape>(&node.content))
    found.push_back({*shape, node.paint, chain, to_world});
  for (const Node& member : node.members()) find_meshes(member, chain, to_world, found);
}

bool is_group(const Node& node) {
  const auto* combination = std::get_if<Combination>(&node.content);
  return combination != nullptr && combination->operation == Operation::group;
}

bool is_better_alone(const Node& node) {
  const auto* primitive = std::get_if<Primitive>(&node.content);
  return !node.deformations.empty() || !node.rest_bounds.finite() || is_mesh(node) || is_group(node) ||
         std::holds_alternative<MeshSolid>(node.content) ||
         std::holds_alternative<std::shared_ptr<const Formula>>(node.content) ||
         (primitive != nullptr && primitive->solid.traits().slope == Slope::estimated);
}

void find_bodies(const Node& node, Pieces& found);

/// What is under no forward map is quicker apart, but in glass its faces within the rest must not show.
void add_body(const Node& node, bool clear, Pieces& found) {
  if (!needs_charts(node)) return found.bodies.push_back(node);
  auto [charts, plain] = charting_of(node);
  Pieces beside;
  if (plain && clear && plain->local_bounds().finite()) {
    charts.push_back({std::move(*plain), {}});
  } else if (plain) {
    plain->transform = node.transform * plain->transform;
    find_bodies(*plain, blends(charts) ? beside : found);
  }
  found.charted.push_back({node, std::move(charts), std::move(beside.bodies)});
}

void find_bodies(const Node& node, Pieces& found) {
  if (node.local_bounds().empty() || !node.contains(is_implicit_leaf)) return;
  const auto* combination = std::get_if<Combination>(&node.content);
  const bool clear = node.contains([](const Node& n) { return n.paint.clear; });
  const bool plain_union = combination != nullptr && combination->operation == Operation::unite &&
                           combination->smooth == 0 && node.deformations.empty() && !clear;
  if (!plain_union && !(is_group(node) && (clear || node.deformations.empty())))
    return add_body(node, clear, found);
  std::vector<Node> together;
  for (const Node& member : node.members()) {
    if (plain_union && !member.contains(is_better_alone)) {
      together.push_back(member);
    } else {
      find_bodies(carried_by(node, member), found);
    }
  }
  if (!together.empty())
    found.bodies.push_back(carried_by(node, Node(Combination{Operation::unite, std::move(together)})));
}

}  // namespace

Pieces split(const Node& object) {
  Pieces pieces;
  find_bodies(object, pieces);
  pieces.meshes = placed_meshes(object);
  return pieces;
}

std::vector<PlacedMesh> placed_meshes(const Node& object) {
  std::vector<PlacedMesh> found;
  find_meshes(object, {}, {}, found);
  return found;
}

}  // namespace beltrace
