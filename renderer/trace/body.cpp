#include "trace/body.h"

#include <algorithm>

#include "field/sublevel.h"

namespace beltrace {
namespace {

constexpr double very_uneven = 10;

template <class Kind>
bool has_shape(const Node& node) {
  const auto* primitive = std::get_if<Primitive>(&node.content);
  return primitive != nullptr && std::holds_alternative<Kind>(primitive->solid.shape);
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

Body::Body(const Node& node, CrowdCache& crowds, double tolerance, double horizon)
    : program(compile(node, crowds)),
      to_local(node.transform.inverse()),
      unit(node.transform.stretch()),
      squeeze(to_local.stretch()),
      bounds(node.local_bounds().finite() ? node.local_bounds() : Bounds::sphere(horizon * squeeze)),
      is_plane(has_shape<Plane>(node) && node.deformations.empty()),
      is_estimate(node.contains(has_shape<Julia>)),
      is_smooth(program.is_distance && !is_estimate) {
  const Bounds bare = bare_bounds(node, {});
  const double detail = min(reach_of_detail(node), bare.finite() && !bare.empty() ? 4 * bare.reach() : infinity);
  size = detail > 0 ? detail : 1;
  // An unbounded body has the radius of its detail, whose reach blends and deformations may overstate severalfold.
  const double radius = node.local_bounds().finite() ? radius_of(node, unit) : is_plane ? size : size / 4;
  const double thinnest = program.thinnest / (squeeze * unit);
  // A thin part of a large body gets a finer tolerance, down to what floats can resolve.
  const double understated = program.is_distance ? program.inner_bound : 1;
  delta = max(min(tolerance * radius, 0.05 * thinnest) / understated, 2e-7 * size);
  // Duals skip the guards, so their values may overstate; and a twist's acceleration has no bound here.
  const auto is_guard = [](const Instruction& step) { return std::holds_alternative<instruction::Guard>(step); };
  const bool has_head_start = is_smooth && program.pace.axial == 0 && std::ranges::none_of(program.code, is_guard);
  start_offset = has_head_start ? delta + 2e-5 * size : 0;
  bounds = bounds.padded(1e-3 * radius + 1e-5 * size);
  ball = bounds.tightest_ball();
  in_world = bounds.transformed(node.transform).tightest_ball();
  in_world.radius += 1e-5 * (in_world.radius + length(in_world.centre));
  if (is_plane) to_local = std::get<Primitive>(node.content).placement.inverse() * to_local;
  if (is_plane) std::get<instruction::Leaf>(program.code.front()).moved = false;
  if (has_shape<Sphere>(node) && node.deformations.empty()) {
    const auto& leaf = std::get<instruction::Leaf>(program.code.front());
    if (!leaf.moved) sphere_radius = leaf.solid.sizes[0];
  }
  if (squeeze * unit > very_uneven) turn = to_local.final_turn();
  before_turn = turn ? turn->inverse() * to_local : to_local;
}

}  // namespace beltrace
