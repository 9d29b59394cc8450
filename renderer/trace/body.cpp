#include "trace/body.h"

#include <algorithm>

#include "field/sublevel.h"
#include "trace/carving.h"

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
/// A map may make a solid of any size, but its bounds are close.
Bounds bare_bounds(const Node& node, const Transform& to_outer) {
  if (has_own_map(node)) return node.local_bounds().transformed(to_outer);
  const auto* combination = std::get_if<Combination>(&node.content);
  if (combination == nullptr) return node.rest_bounds.transformed(to_outer);
  return combined_bounds(*combination,
                         [&](const Node& member) { return bare_bounds(member, to_outer * member.transform); });
}

double tolerance_of(const Node& node, double tolerance) {
  const auto is_flow = [](const Node::Deformed& step) {
    const auto* map = std::get_if<Map>(&step.deformation);
    return map != nullptr && map->is_approximate();
  };
  const bool has_flow =
      node.contains([&](const Node& inner) { return std::ranges::any_of(inner.deformations, is_flow); });
  return has_flow ? tolerance * budget::share_beside_flow : tolerance;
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

Body::Body(const Transform& to_world, std::shared_ptr<const Program> own_program)
    : shared_program(std::move(own_program)),
      program(*shared_program),
      to_local(to_world.inverse()),
      unit(to_world.stretch()),
      squeeze(to_local.stretch()) {
  if (squeeze * unit > very_uneven) turn = to_local.final_turn();
  before_turn = turn ? turn->inverse() * to_local : to_local;
}

void Body::enclose(const Bounds& solid, double radius, const Transform& to_world) {
  bounds = solid.padded(budget::padding * radius + budget::bounds * size);
  ball = bounds.tightest_ball();
  in_world = bounds.transformed(to_world).tightest_ball();
  in_world.radius += budget::bounds * (in_world.radius + length(in_world.centre));
}

Body::Body(const ChartedBody& charted, Memo& memo, double tolerance)
    : Body(charted.node.transform, std::make_shared<const Program>()) {
  const Node& node = charted.node;
  atlas = memo.get<Atlas>(node.local_fingerprint(), [&] { return Atlas(charted.charts, memo); });
  const Bounds solid = atlas->bounds.empty() ? Bounds::sphere(0) : atlas->bounds;
  size = max(solid.reach(), budget::least_slope);
  const double radius = min(radius_of(node, unit), solid.tightest_ball().radius);
  const double finer = blends(charted.charts) ? budget::finer_in_blend : 1;
  delta = budget::delta(tolerance_of(node, tolerance), radius, atlas->thinnest / (squeeze * unit), finer, size);
  enclose(solid, radius, node.transform);
}

Body::Body(const Node& node, Memo& memo, double tolerance, double horizon)
    : Body(node.transform, memo.get<Program>(node.local_fingerprint(), [&] { return compile(node, memo); })) {
  closed_form = closed_form_of(node, program);
  is_smooth = program.is_distance && !program.is_estimate;
  const Bounds bare = bare_bounds(node, {});
  const double detail = min(reach_of_detail(node), bare.finite() && !bare.empty() ? 4 * bare.reach() : infinity);
  size = detail > 0 ? detail : 1;
  // An unbounded body has the radius of its detail, whose reach blends and deformations may overstate severalfold.
  const double radius = node.local_bounds().finite()            ? radius_of(node, unit)
                        : closed_form == ClosedForm::half_space ? size
                                                                : size / 4;
  const double thinnest = program.thinnest / (squeeze * unit);

  const double understated = program.is_distance ? program.inner_bound : 1;
  delta = budget::delta(tolerance_of(node, tolerance), radius, thinnest, understated, size);
  // Duals skip the guards, so their values may overstate; and a twist's acceleration has no bound here.
  const auto is_guard = [](const Instruction& step) { return std::holds_alternative<instruction::Guard>(step); };
  const bool has_head_start =
      is_smooth && program.speed_bound.axial == 0 && std::ranges::none_of(program.code, is_guard);
  start_offset = has_head_start ? delta + budget::head_start * size : 0;
  enclose(node.local_bounds().finite() ? node.local_bounds() : Bounds::sphere(horizon * squeeze), radius,
          node.transform);
  if (Carving::suits(node))
    carving = memo.get<Carving>(Fingerprint::of(node.local_fingerprint(), delta, ball.radius),
                                [&] { return Carving(node, delta, bounds.reach(), memo); });
  if (closed_form == ClosedForm::none) return;
  const auto& leaf = std::get<instruction::Leaf>(program.code.front());
  to_closed_form = closed_form == ClosedForm::ball
                       ? Transform::scaling(splat(1 / leaf.solid.sizes[0])) * before_turn
                       : leaf.to_local * to_local;
}

}  // namespace beltrace
