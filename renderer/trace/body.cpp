#include "trace/body.h"

namespace beltrace {
namespace {

template <class Kind>
bool has_shape(const Node& node) {
  const auto* primitive = std::get_if<Primitive>(&node.content);
  return primitive != nullptr && std::holds_alternative<Kind>(primitive->solid.shape);
}

}  // namespace

Body::Body(const Node& node, CrowdCache& crowds, double tolerance, double horizon)
    : program(compile(node, crowds)),
      to_local(node.transform.inverse()),
      unit(node.transform.stretch()),
      bounds(node.local_bounds().finite() ? node.local_bounds() : Bounds::sphere(horizon / unit)),
      is_plane(has_shape<Plane>(node) && node.deformations.empty()),
      is_smooth(program.is_distance && !node.contains(has_shape<Julia>)) {
  const bool finite = node.local_bounds().finite();
  size = finite ? bounds.reach() : min(min(program.thinnest, bounds.reach()), 1);
  const double radius = finite ? bounds.tightest_ball().radius : size;
  // A thin part of a large body gets a finer tolerance, down to what floats can resolve.
  delta = max(min(tolerance * radius, 0.05 * program.thinnest) / program.inner_bound, 2e-7 * size);
  bounds = bounds.padded(1e-3 * radius + 1e-5 * size);
  ball = bounds.tightest_ball();
  if (is_plane) to_local = std::get<Primitive>(node.content).placement.inverse() * to_local;
  if (is_plane) std::get<instruction::Leaf>(program.code.front()).moved = false;
}

}  // namespace beltrace
