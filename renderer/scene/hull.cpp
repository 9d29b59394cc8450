#include "scene/hull.h"

#include <functional>

#include "mesh/mesh.h"
#include "motion/ring.h"

namespace beltrace {
namespace {

using Sink = std::function<void(const Vec&)>;

size_t count_leaves(const Node& node) {
  size_t count = node.members().empty() ? 1 : 0;
  for (const Node& member : node.members()) count += count_leaves(member);
  return count;
}

/// A lattice on the box's faces, with `steps` along its longest side, pulled in to the ball.
void sample_bounds(const Bounds& bounds, int steps, const Sink& sink) {
  const Vec size = bounds.high - bounds.low;
  const Vec3<int> n = (size * (steps / max(largest(size), 1e-300)) + splat(1.0)).as<int>();
  for (int i = 0; i <= n.x; ++i) {
    for (int j = 0; j <= n.y; ++j) {
      const bool on_a_side = i % n.x == 0 || j % n.y == 0;
      for (int k = 0; k <= n.z; k += on_a_side ? 1 : n.z) {
        const Vec offset =
            bounds.low + size * Vec{1.0 * i / n.x, 1.0 * j / n.y, 1.0 * k / n.z} - bounds.ball.centre;
        sink(bounds.ball.centre + offset * min(bounds.ball.radius / length(offset), 1));
      }
    }
  }
}

/// Rings round some of their vertices and their ends; or only those points, if there are many strands in the scene.
void sample_strands(const Mesh& mesh, size_t stride, bool with_rings, const Sink& sink) {
  const int sides = stride == 1 ? 24 : 8;
  const auto sample = [&](uint32_t i) {
    if (!with_rings) return sink(mesh.position(i));
    for (int k = 0; k < sides; ++k)
      sink(mesh.position(i) + rotate(x_axis * mesh.radii[i], rolled(mesh.frame(i), 2 * pi * k / sides)));
  };
  for (size_t i = 0; i < mesh.positions.size(); i += stride) sample(i);
  for (size_t i = 0; i < mesh.strands.size(); i += 1 + mesh.strands.size() / 4096) {
    for (const size_t end : {0, 1}) sample(mesh.strands[i].end(end));
  }
}

/// `sink` takes points in the parent's space.
void sample(const Node& node, int steps, const Sink& sink) {
  const Sink carried = [&](const Vec& p) { sink(node.place(p)); };
  const auto* combination = std::get_if<Combination>(&node.content);
  if (const auto* shape = std::get_if<MeshShape>(&node.content)) {
    const auto& positions = shape->mesh->positions;
    const size_t stride = (positions.size() / (8 * steps * steps + 50)) | 1U;
    for (size_t i = 0; i < positions.size() && shape->mesh->strands.empty(); i += stride)
      carried(positions[i].as<double>());
    if (!shape->mesh->strands.empty()) sample_strands(*shape->mesh, stride, steps > 2, carried);
  } else if (const auto* primitive = std::get_if<Primitive>(&node.content);
             primitive != nullptr && node.rest_bounds.finite()) {
    sample_bounds(primitive->solid.bounds(), steps, [&](const Vec& p) { carried(primitive->placement.point(p)); });
  } else if (combination != nullptr &&
             (combination->operation == Operation::unite || combination->operation == Operation::group)) {
    for (const Node& member : combination->members) sample(member, steps, carried);
  } else if (node.rest_bounds.finite() && !node.rest_bounds.empty()) {
    sample_bounds(node.rest_bounds, steps, carried);
  }
}

}  // namespace

Hull::Hull() {
  for (const Platonic solid : {Platonic::cube, Platonic::dodecahedron, Platonic::icosahedron}) {
    for (const Vec& direction : faces_of(solid)) extremes_.push_back({direction});
  }
}

void Hull::add(const Vec& point) {
  for (Extreme& extreme : extremes_) {
    if (const double height = dot(extreme.direction, point); height > extreme.height)
      extreme = {extreme.direction, point, height};
  }
}

void Hull::add(std::span<const Node> objects) {
  size_t leaves = 0;
  for (const Node& object : objects) leaves += count_leaves(object);
  const int steps = leaves < 20 ? 20 : leaves < 200 ? 6 : leaves < 2000 ? 2 : 0;
  for (const Node& object : objects) sample(object, steps, [this](const Vec& p) { add(p); });
}

std::vector<Vec> Hull::points() const {
  std::vector<Vec> found;
  for (const Extreme& extreme : extremes_) {
    if (extreme.height > -infinity) found.push_back(extreme.point);
  }
  return found;
}

}  // namespace beltrace
