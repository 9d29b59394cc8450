#include "field/node.h"

#include "field/meshes/solid_mesh.h"
#include "field/sublevel.h"
#include "system/idioms.h"

namespace beltrace {
namespace {

Bounds own_bounds(const Combination& combination) {
  if (combination.smooth > 0 && combination.operation == Operation::unite) return sublevel(combination, {}, 0);
  return combined_bounds(combination, [](const Node& member) { return member.bounds(); });
}

double shell_radius(const Deformation& deformation) {
  return std::visit(
      [](const auto& kind) {
        if constexpr (requires { kind.speed_bound({}); }) return kind.speed_bound({}).outer_radius;
        return 0.0;
      },
      deformation);
}

}  // namespace

Fingerprint Combination::fingerprint() const { return Fingerprint::of(operation, members, smooth, share); }

Paint MeshSolid::whole_paint() const {
  Paint whole = paints[0];
  for (const Paint& paint : paints) {
    for (const auto flag : {&Paint::clear, &Paint::glows, &Paint::textured, &Paint::veil})
      whole.*flag |= paint.*flag;
    for (const auto flag : {&Paint::invisible, &Paint::unstated}) whole.*flag &= paint.*flag;
    whole.identity = Fingerprint::of(whole.identity, paint.identity);
  }
  return whole;
}

Fingerprint MeshSolid::fingerprint() const { return Fingerprint::of(solid, thickness); }

Node::Node(Content content, const Paint& paint) : content(std::move(content)), paint(paint) {
  rest_bounds =
      std::visit(Overloaded{[](const Primitive& p) { return p.solid.bounds().transformed(p.placement); },
                            [](const std::shared_ptr<const Formula>& formula) { return formula->bounds(); },
                            [](const MeshShape& shape) { return shape.bounds; },
                            [](const MeshSolid& mesh) { return mesh.solid->bounds().padded(mesh.thickness / 2); },
                            [](const Combination& c) { return own_bounds(c); }},
                 this->content);
}

void Node::deform(Deformation deformation, const Fingerprint& identity) {
  const Bounds after = local_bounds().empty() ? Bounds() : image(deformation, local_bounds());
  deformations.push_back({std::move(deformation), after, identity});
}

std::span<const Node> Node::members() const {
  const auto* combination = std::get_if<Combination>(&content);
  return combination != nullptr ? std::span<const Node>(combination->members) : std::span<const Node>();
}

Node carried_by(const Node& whole, Node part) {
  if (whole.deformations.empty()) {
    part.transform = whole.transform * part.transform;
    return part;
  }
  Node wrapper(Combination{Operation::unite, {std::move(part)}});
  for (const auto& step : whole.deformations) wrapper.deform(step.deformation, step.identity);
  wrapper.transform = whole.transform;
  return wrapper;
}

Node with_members(const Node& node, std::vector<Node> members) {
  Combination combination = std::get<Combination>(node.content);
  combination.members = std::move(members);
  Node other(std::move(combination), node.paint);
  other.transform = node.transform;
  for (const Node::Deformed& step : node.deformations) other.deform(step.deformation, step.identity);
  return other;
}

double lipschitz(const Node& node) {
  double bound = 1;
  for (const Node& member : node.members()) bound = max(bound, lipschitz(member));
  for (const auto& step : node.deformations) bound *= lipschitz(step.deformation, step.bounds);
  return bound;
}

double reach_of_detail(const Node& node) {
  if (node.local_bounds().finite()) return node.local_bounds().reach();
  const auto* primitive = std::get_if<Primitive>(&node.content);
  double reach = primitive != nullptr ? length(primitive->placement.offset) : 0;
  for (const Node& member : node.members())
    reach = max(reach, reach_of_detail(member) * member.transform.stretch() + length(member.transform.offset));
  for (const auto& step : node.deformations) reach = max(reach, shell_radius(step.deformation));
  return reach;
}

Bounds bounds_of(const Node& node, bool (*wanted)(const Node&)) {
  Bounds result;
  if (const auto* combination = std::get_if<Combination>(&node.content)) {
    for (const Node& member : combination->members) result = merge(result, bounds_of(member, wanted));
    if (!result.empty() && combination->smooth > 0)
      result = node.rest_bounds.finite() ? node.rest_bounds : result.padded(combination->smooth);
    if (!result.empty()) result = overlap(result, node.rest_bounds);
  } else if (wanted(node)) {
    result = node.rest_bounds;
  }
  if (result.empty()) return {};
  for (const auto& step : node.deformations) result = image(step.deformation, result);
  return result.transformed(node.transform);
}

}  // namespace beltrace
