#include "field/sublevel.h"

#include "system/idioms.h"

namespace beltrace {
namespace {

/// `bounds_under(level)` gives bounds in a space of its own, whose values are divided by the stretch of `to_own`.
template <class BoundsUnder>
Bounds through(const Transform& to_own, double level, const BoundsUnder& bounds_under) {
  return bounds_under(level * to_own.stretch()).transformed(to_own.inverse());
}

Bounds of_members(const Combination& combination, const Transform& to_local, double level) {
  return combined_bounds(combination, [&](const Node& member) {
    return sublevel(member, member.deformations.size(), member.transform.inverse() * to_local, level);
  });
}

}  // namespace

Bounds sublevel(const Combination& combination, const Transform& to_local, double level) {
  if (combination.smooth == 0) return of_members(combination, to_local, level);
  // One blend lowers a union's field by a quarter of its width, and any number by less than the whole. The others
  // only raise it.
  const double blends = max(static_cast<double>(combination.members.size()) - 1, 0);
  const double lowered = combination.operation == Operation::unite ? combination.smooth * min(blends / 4, 1) : 0;
  return through(to_local, level, [&](double own) { return of_members(combination, {}, own + lowered); });
}

Node::Deformed step_in_blend(const Node& node, size_t count, double level) {
  const Deformation& as_given = node.deformations[count - 1].deformation;
  const Bounds before = sublevel(node, count - 1, {}, level);
  if (before.empty()) return {as_given, before};
  const Deformation deformation = for_blend(as_given, before, level);
  return {deformation, image(deformation, before)};
}

Bounds sublevel(const Node& node, size_t count, const Transform& to_local, double level) {
  if (count > 0) {
    return through(to_local, level, [&](double own) { return step_in_blend(node, count, own).bounds; });
  }
  return std::visit(
      Overloaded{[&](const Primitive& p) {
                   return through(p.placement.inverse() * to_local, level,
                                  [&](double own) { return p.solid.sublevel(own); });
                 },
                 [&](const std::shared_ptr<const Formula>& formula) {
                   return through(to_local, level, [&](double own) { return formula->bounds(own); });
                 },
                 [](const MeshShape&) { return Bounds(); },
                 [&](const MeshSolid&) {
                   return through(to_local, level, [&](double own) { return node.rest_bounds.padded(own); });
                 },
                 [&](const Combination& combination) { return sublevel(combination, to_local, level); }},
      node.content);
}

}  // namespace beltrace
