#include "scene/staging.h"

#include <algorithm>

namespace beltrace {
namespace {

/// Nothing if it has no floor that would block the view.
std::optional<Node> without_floors(const Node& node, const Camera& camera, const Transform& parent) {
  if (node.rest_bounds.finite()) return std::nullopt;
  const Transform placed = parent * node.transform;
  if (const auto* plane = std::get_if<Primitive>(&node.content); plane != nullptr && plane->is_floor) {
    const Transform to_plane = (placed * plane->placement).inverse();
    const bool looks_up = camera.orthographic && normalize(to_plane.vector(camera.axes.z)).z < -1e-6;
    return looks_up || to_plane.point(camera.position).z < 0 ? std::optional(Node(Combination{Operation::group}))
                                                             : std::nullopt;
  }
  if (!is_union(node)) return std::nullopt;
  std::vector<Node> members;
  for (size_t i = 0; i < node.members().size(); ++i) {
    std::optional<Node> changed = without_floors(node.members()[i], camera, placed);
    if (changed && members.empty()) members.assign(node.members().begin(), node.members().end());
    if (changed) members[i] = std::move(*changed);
  }
  return members.empty() ? std::nullopt : std::optional(with_members(node, std::move(members)));
}

/// A body is traced in its own space, so that must move too if its detail is far from its origin.
Node relative_to(Node node, const Vec& origin) {
  node.transform.offset = node.transform.offset - origin;
  if (!node.deformations.empty() || node.rest_bounds.empty()) return node;
  const bool is_finite = node.rest_bounds.finite();
  const Ball ball = is_finite ? node.rest_bounds.tightest_ball() : Ball{node.transform.inverse().point(Vec()), 0};
  if (length(ball.centre) <= 16 * ball.radius) return node;

  Transform moved = node.transform * Transform::translation(ball.centre);
  if (const auto* primitive = std::get_if<Primitive>(&node.content); primitive != nullptr && !node.paint.textured) {
    Vec anchor = primitive->placement.inverse().point(ball.centre);
    anchor = std::holds_alternative<Plane>(primitive->solid.shape) ? Vec{anchor.x, anchor.y, 0} : Vec();
    moved.offset = node.transform.point(primitive->placement.point(anchor));
    node = Node(Primitive{primitive->solid, {primitive->placement.rows}}, node.paint);
    node.transform = moved;
  } else if (!node.members().empty()) {
    std::vector<Node> members;
    for (const Node& member : node.members()) members.push_back(relative_to(member, ball.centre));
    node = with_members(node, std::move(members));
    node.transform = moved;
  }
  return node;
}

}  // namespace

Vec origin_for(const Camera& camera) {
  const double stride = std::exp2(std::ceil(std::log2(4 * length(camera.position - camera.look_at))));
  if (!(length(camera.look_at) > 8 * stride)) return {};
  const Vec strides = camera.look_at / stride;
  return Vec{std::round(strides.x), std::round(strides.y), std::round(strides.z)} * stride;
}

SharedList<Node> staged(const SharedList<Node>& objects, const Camera& camera, const Vec& origin) {
  const auto blocks = [&](const Node& object) { return without_floors(object, camera, {}).has_value(); };
  if (origin == Vec() && std::ranges::none_of(objects, blocks)) return objects;
  std::vector<Node> all;
  for (const Node& object : objects) {
    Node seen = without_floors(object, camera, {}).value_or(object);
    all.push_back(origin == Vec() ? std::move(seen) : relative_to(std::move(seen), origin));
  }
  return all;
}

}  // namespace beltrace
