#include "trace/body.h"

#include <algorithm>

#include "field/sublevel.h"

namespace beltrace {
namespace {

constexpr double very_uneven = 10;

/// Of a program that is one leaf and nothing else. A ball must be about the body's origin.
ClosedForm closed_form_of(const Node& node, const Program& program) {
  if (!std::holds_alternative<Primitive>(node.content) || !node.deformations.empty()) return ClosedForm::none;
  const auto& leaf = std::get<instruction::Leaf>(program.code.front());
  const ClosedForm form = leaf.solid.traits().closed_form;
  return form == ClosedForm::ball && leaf.moved ? ClosedForm::none : form;
}

/// Of the leaves alone. Blends, deformations and nested turns all make a node's own bounds looser than its solid.
Bounds bare_bounds(const Node& node, const Transform& to_outer) {
  const auto* combination = std::get_if<Combination>(&node.content);
  if (combination == nullptr) return node.rest_bounds.transformed(to_outer);
  return combined_bounds(*combination,
                         [&](const Node& member) { return bare_bounds(member, to_outer * member.transform); });
}

/// In the node's own units, each of which may be as much as `unit` in the world.
double radius_of(const Node& node, double unit) {
  double radius = infinity;
  for (const auto& [bounds, scale] :
       {std::pair{node.local_bounds(), 1.0}, {node.bounds(), unit}, {bare_bounds(node, node.transform), unit}}) {
    if (!bounds.empty()) radius = min(radius, bounds.tightest_ball().radius / scale);
  }
  return radius;
}

}  // namespace

Body::Body(const Node& node, Memo& memo, double tolerance, double horizon)
    : shared_program(memo.get<Program>(node.local_fingerprint(), [&] { return compile(node, memo); })),
      program(*shared_program),
      to_local(node.transform.inverse()),
      unit(node.transform.stretch()),
      squeeze(to_local.stretch()),
      bounds(node.local_bounds().finite() ? node.local_bounds() : Bounds::sphere(horizon * squeeze)),
      closed_form(closed_form_of(node, program)),
      is_smooth(program.is_distance && !program.is_estimate) {
  const Bounds bare = bare_bounds(node, {});
  const double detail = min(reach_of_detail(node), bare.finite() && !bare.empty() ? 4 * bare.reach() : infinity);
  size = detail > 0 ? detail : 1;
  // An unbounded body has the radius of its detail, whose reach blends and deformations may overstate severalfold.
  const double radius = node.local_bounds().finite()            ? radius_of(node, unit)
                        : closed_form == ClosedForm::half_space ? size
                                                                : size / 4;
  const double thinnest = program.thinnest / (squeeze * unit);

  const double understated = program.is_distance ? program.inner_bound : 1;
  delta = budget::delta(tolerance, radius, thinnest, understated, size);
  // Duals skip the guards, so their values may overstate; and a twist's acceleration has no bound here.
  const auto is_guard = [](const Instruction& step) { return std::holds_alternative<instruction::Guard>(step); };
  const bool has_head_start =
      is_smooth && program.speed_bound.axial == 0 && std::ranges::none_of(program.code, is_guard);
  start_offset = has_head_start ? delta + budget::head_start * size : 0;
  bounds = bounds.padded(budget::padding * radius + budget::bounds * size);
  ball = bounds.tightest_ball();
  in_world = bounds.transformed(node.transform).tightest_ball();
  in_world.radius += budget::bounds * (in_world.radius + length(in_world.centre));

  if (squeeze * unit > very_uneven) turn = to_local.final_turn();
  before_turn = turn ? turn->inverse() * to_local : to_local;
  if (closed_form == ClosedForm::none) return;
  const auto& leaf = std::get<instruction::Leaf>(program.code.front());
  to_closed_form = closed_form == ClosedForm::ball
                       ? Transform::scaling(splat(1 / leaf.solid.sizes[0])) * before_turn
                       : leaf.to_local * to_local;
}

}  // namespace beltrace
