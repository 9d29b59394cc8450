// Where a node's field is under a level. A blend reaches that far from its members, and a field that is stretched
// or deformed can stay low a long way from its solid.
#pragma once

#include "field/node.h"

namespace beltrace {

/// For the node under its first `count` deformations, with no transform of its own. `to_local` takes the space of
/// the result and of `level` to the node's. It follows how compile() scales each value.
Bounds sublevel(const Node& node, size_t count, const Transform& to_local, double level);
Bounds sublevel(const Combination& combination, const Transform& to_local, double level);

/// The bounds of a combination, without any blending, from those of its members.
template <class BoundsOf>
Bounds combined_bounds(const Combination& combination, const BoundsOf& bounds_of) {
  if (combination.members.empty()) return {};
  Bounds result = bounds_of(combination.members[0]);
  if (combination.operation == Operation::subtract) return result;
  const bool meet = combination.operation == Operation::intersect;
  for (const Node& member : std::span<const Node>(combination.members).subspan(1))
    result = meet ? overlap(result, bounds_of(member)) : merge(result, bounds_of(member));
  return result;
}

/// The last of the node's first `count` deformations, fit for wherever the field is under `level`, and the bounds
/// of that, in the node's own space.
Node::Deformed step_in_blend(const Node& node, size_t count, double level);

}  // namespace beltrace
