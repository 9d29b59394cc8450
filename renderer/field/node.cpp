#include "field/node.h"

#include "system/overloaded.h"

namespace beltrace {
namespace {

template <class BoundsOf>
Bounds combined_bounds(const Combination& combination, const BoundsOf& bounds_of) {
  if (combination.members.empty()) return {};
  Bounds result = bounds_of(combination.members.front());
  if (combination.operation == Operation::subtract) return result;
  const bool meet = combination.operation == Operation::intersect;
  for (const Node& member : std::span(combination.members).subspan(1)) {
    result = meet ? overlap(result, bounds_of(member)) : merge(result, bounds_of(member));
  }
  if (meet || combination.smooth == 0 || result.empty()) return result;
  // One blend lowers the field by a quarter of its width, and any number by less than the whole. A field that
  // understates distance, as at a tetrahedron's corner, reaches three times as far.
  return result.padded(3 * combination.smooth * min(1, 0.25 * static_cast<double>(combination.members.size() - 1)));
}

}  // namespace

Node::Node(Content content, const Paint& paint) : content(std::move(content)), paint(paint) {
  rest_bounds = std::visit(
      Overloaded{[](const Primitive& p) { return p.solid.bounds().transformed(p.placement); },
                 [](const std::shared_ptr<const Formula>& formula) { return Bounds::sphere(formula->radius); },
                 [](const MeshShape& shape) { return shape.bounds; },
                 [](const Combination& c) { return combined_bounds(c, [](const Node& n) { return n.bounds(); }); }},
      this->content);
}

void Node::deform(Deformation deformation) {
  const Bounds after = local_bounds().empty() ? Bounds() : image(deformation, local_bounds());
  deformations.push_back({std::move(deformation), after});
}

std::span<const Node> Node::members() const {
  const auto* combination = std::get_if<Combination>(&content);
  return combination != nullptr ? combination->members : std::span<const Node>();
}

double lipschitz(const Node& node) {
  double bound = 1;
  for (const Node& member : node.members()) bound = max(bound, lipschitz(member));
  for (const auto& [deformation, bounds] : node.deformations) bound *= lipschitz(deformation, bounds);
  return bound;
}

Bounds bounds_of(const Node& node, bool (*wanted)(const Node&)) {
  Bounds result;
  if (const auto* combination = std::get_if<Combination>(&node.content)) {
    for (const Node& member : combination->members) result = merge(result, bounds_of(member, wanted));
    if (!result.empty()) result = overlap(result.padded(combination->smooth), node.rest_bounds);
  } else if (wanted(node)) {
    result = node.rest_bounds;
  }
  if (result.empty()) return {};
  for (const auto& step : node.deformations) result = image(step.deformation, result);
  return result.transformed(node.transform);
}

}  // namespace beltrace
