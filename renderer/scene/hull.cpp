#include "scene/hull.h"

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
[[gnu::flatten]] void sample_strands(const Mesh& mesh, size_t stride, bool with_rings, const Sink& sink) {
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

auto last_map(const Node& node) {
  auto found = node.deformations.end();
  for (auto step = node.deformations.begin(); step != node.deformations.end(); ++step)
    found = std::holds_alternative<Map>(step->deformation) ? step : found;
  return found;
}

int steps_for(std::span<const Node> objects) {
  size_t leaves = 0;
  for (const Node& object : objects) leaves += count_leaves(object);
  return leaves < 20 ? 20 : leaves < 200 ? 6 : leaves < 2000 ? 2 : 0;
}

}  // namespace

Hull::Extremes::Extremes() {
  for (const Platonic solid : {Platonic::cube, Platonic::dodecahedron, Platonic::icosahedron}) {
    for (const Vec& direction : faces_of(solid)) all.push_back({direction});
  }
}

[[gnu::flatten]] void Hull::Extremes::add(const Vec& point) {
  for (Extreme& extreme : all) {
    if (const double height = dot(extreme.direction, point); height > extreme.height)
      extreme = {extreme.direction, point, height};
  }
}

const std::vector<Vec>& Hull::covered(const Node& node) {
  const auto [entry, added] = covers_.try_emplace(Fingerprint::of(node.content));
  const auto is_estimate = [](const Node& leaf) {
    const auto* primitive = std::get_if<Primitive>(&leaf.content);
    return primitive != nullptr && primitive->solid.traits().slope == Slope::estimated;
  };
  if (added && seeks_covers_ && !node.contains(is_estimate)) {
    // It is of use only if the solid is much smaller than the node's own bounds, as a formula's or a cut one's may
    // be.
    Cover cover = cover_of(node);
    const Vec spare =
        (node.rest_bounds.high - node.rest_bounds.low) * 0.85 - (cover.bounds.high - cover.bounds.low);
    if (largest(spare) > 0) entry->second = std::move(cover);
  }
  has_cover_ |= !entry->second.points.empty();
  return entry->second.points;
}

void Hull::sample(const Node& node, int steps, const Sink& sink, const Sink& outliers) {
  const size_t point_stride = steps > 4 ? 1 : 17;
  const Sink carried = [&](const Vec& p) { sink(node.place(p)); };
  const Sink carried_outliers = [&](const Vec& p) { outliers(node.place(p)); };
  if (const auto mapped = last_map(node); mapped != node.deformations.end()) {
    const std::vector<Vec>& points = std::get<Map>(mapped->deformation).cover().points;
    for (size_t i = 0; i < points.size(); i += point_stride) {
      Vec p = points[i];
      for (const auto& step : std::span(mapped + 1, node.deformations.end())) p = forward(step.deformation, p);
      sink(node.transform.point(p));
    }
  } else if (const auto* shape = std::get_if<MeshShape>(&node.content)) {
    const auto& positions = shape->mesh->positions;
    const size_t stride = (positions.size() / (8 * steps * steps + 50)) | 1U;
    for (size_t i = 0; i < positions.size() && shape->mesh->strands.empty(); i += stride)
      carried(positions[i].as<double>());
    if (!shape->mesh->strands.empty()) sample_strands(*shape->mesh, stride, steps > 2, carried);
    if (stride == 1 || steps == 0) return;
    const auto [own, added] = meshes_.try_emplace(shape->identity);
    for (size_t i = 0; added && i < positions.size(); ++i) own->second.add(positions[i].as<double>());
    for (const auto& extreme : own->second.all) carried_outliers(extreme.point);
  } else if (is_union(node)) {
    for (const Node& member : node.members()) sample(member, steps, carried, carried_outliers);
  } else if (!node.rest_bounds.finite() || node.rest_bounds.empty()) {
    return;
  } else if (const auto* primitive = std::get_if<Primitive>(&node.content)) {
    sample_bounds(primitive->solid.bounds(), steps, [&](const Vec& p) { carried(primitive->placement.point(p)); });
  } else if (const std::vector<Vec>& centres = covered(node); !centres.empty()) {
    for (size_t i = 0; i < centres.size(); i += point_stride) carried(centres[i]);
  } else {
    sample_bounds(node.rest_bounds, steps, carried);
  }
}

void Hull::add(std::span<const Node> objects) {
  const int steps = steps_for(objects);
  // Solids that have once filled their bounds are not worth searching for again.
  seeks_covers_ = steps > 2 && (covers_.empty() || has_cover_);
  for (const Node& object : objects)
    sample(
        object, steps, [this](const Vec& p) { extremes_.add(p); }, [this](const Vec& p) { outliers_.add(p); });
}

void Hull::add_outliers(std::span<const Node> objects) {
  const Sink sink = [this](const Vec& p) { outliers_.add(p); };
  const int steps = std::min(steps_for(objects), 4);
  for (const Node& object : objects) sample(object, steps, sink, sink);
}

// The picture has a margin, which holds what stands out only a little.
std::vector<Vec> Hull::points() const {
  std::vector<Vec> found;
  Bounds box;
  for (const auto& extreme : extremes_.all) {
    if (extreme.height > -infinity) box.include(found.emplace_back(extreme.point));
  }
  const double slack = box.empty() ? 0 : 0.03 * largest(box.high - box.low);
  for (size_t i = 0; i < outliers_.all.size(); ++i) {
    if (outliers_.all[i].height > extremes_.all[i].height + slack) found.push_back(outliers_.all[i].point);
  }
  return found;
}

Bounds Hull::bounds_of(const Node& object) const {
  const Bounds loose = beltrace::bounds_of(object, [](const Node& leaf) { return leaf.rest_bounds.finite(); });
  if (!has_cover_) return loose;
  Bounds tight;
  if (is_union(object) && std::get<Combination>(object.content).smooth == 0) {
    for (const Node& member : object.members()) tight = merge(tight, bounds_of(member));
  } else if (const auto cover = covers_.find(Fingerprint::of(object.content)); cover != covers_.end()) {
    tight = cover->second.bounds;
  }
  if (tight.empty()) return loose;
  for (const auto& step : object.deformations) tight = image(step.deformation, tight);
  return overlap(loose, tight.transformed(object.transform));
}

}  // namespace beltrace
