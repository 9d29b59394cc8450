#include "trace/world.h"

#include <algorithm>

namespace beltrace {
namespace {

/// Up to this many bodies, testing each one's bounds in SIMD is quicker than a hierarchy.
constexpr size_t most_direct_bodies = 48;

Ball glow_ball(const Bounds& bounds) {
  return bounds.empty() || !bounds.finite() ? Ball() : bounds.tightest_ball();
}

/// Calls `visit(key, values)` for each run of one key, in sorted pairs.
template <class Visit>
void each_run(std::vector<std::pair<uint32_t, uint32_t>>& pairs, const Visit& visit) {
  std::sort(pairs.begin(), pairs.end());
  std::vector<uint32_t> values;
  for (size_t i = 0; i < pairs.size(); ++i) {
    values.push_back(pairs[i].second);
    if (i + 1 < pairs.size() && pairs[i + 1].first == pairs[i].first) continue;
    visit(pairs[i].first, values);
    values.clear();
  }
}

}  // namespace

World::World(const std::vector<Node>& objects, const TraceSettings& settings, TraceCache& cache)
    : settings_(settings) {
  double horizon = 100;
  for (const Node& object : objects) {
    if (object.bounds().finite()) horizon = max(horizon, 100 * object.bounds().reach());
  }

  std::vector<Target> mesh_targets;
  std::vector<Bounds> boxes;
  for (uint32_t object = 0; object < objects.size(); ++object) {
    const Pieces pieces = split(objects[object]);
    for (const Node& node : pieces.bodies) {
      Body body(node, cache.crowds, settings.tolerance, horizon);
      if (body.program.code.empty()) continue;
      const bool finite = node.local_bounds().finite();
      (finite ? culled_ : direct_).push_back(static_cast<uint32_t>(bodies_.size()));
      if (finite) boxes.push_back(body.bounds.transformed(node.transform));
      bodies_.push_back(std::move(body));
      const auto glows = [](const Node& leaf) { return leaf.paint.glows && !is_mesh(leaf); };
      targets_.push_back({object, glow_ball(bounds_of(node, glows))});
    }
    for (const auto& [shape, paint, chain, to_world] : pieces.meshes) {
      const Bounds bounds = image(chain, shape.bounds);
      const double tolerance = settings.mesh_tolerance * bounds.tightest_ball().radius;
      instances_.push_back(
          {chain.empty() ? shape.mesh : std::make_shared<const Mesh>(deform(*shape.mesh, chain, tolerance)),
           to_world});
      instance_paints_.push_back(paint);
      instance_inverses_.push_back(to_world.inverse());
      mesh_targets.push_back({object, paint.glows ? glow_ball(bounds.transformed(to_world)) : Ball()});
    }
  }
  targets_.insert(targets_.end(), mesh_targets.begin(), mesh_targets.end());

  if (!instances_.empty()) meshes_ = cache.embree.build(instances_);
  if (culled_.size() > most_direct_bodies) {
    culling_ = cache.embree.build(boxes);
  } else {
    direct_.insert(direct_.end(), culled_.begin(), culled_.end());
  }
}

void World::march(uint32_t body, Query query, Rays& rays) const {
  const Body& b = bodies_[body];
  // The paper's method needs a Lipschitz constant, and a bounded solid.
  const bool paper = settings_.tracer == Tracer::paper && b.program.is_distance && !b.is_plane;
  (paper ? march_paper : march_for(settings_.simd))(b, body, query, rays);
}

void World::march_culled(Query query, Rays& rays) const {
  thread_local std::vector<std::pair<uint32_t, uint32_t>> found;
  thread_local Rays few;
  found.clear();
  Embree::find_boxes(culling_, rays, found);
  each_run(found, [&](uint32_t box, const std::vector<uint32_t>& listed) {
    few.size = 0;
    for (const uint32_t ray : listed) {
      few.add(rays.origin.get(ray), rays.direction.get(ray), rays.distance[ray]);
      few.target[few.size - 1] = rays.target[ray];
      few.steps[few.size - 1] = rays.steps[ray];
    }
    march(culled_[box], query, few);
    for (size_t i = 0; i < listed.size(); ++i) {
      rays.distance[listed[i]] = few.distance[i];
      rays.target[listed[i]] = few.target[i];
      rays.steps[listed[i]] = few.steps[i];
    }
  });
}

void World::intersect(Rays& rays, Query query) const {
  std::fill_n(rays.target.begin(), rays.size, no_hit);
  std::fill_n(rays.steps.begin(), rays.size, 0.0F);
  if (meshes_) Embree::intersect(meshes_, static_cast<uint32_t>(bodies_.size()), query, rays);
  for (const uint32_t body : direct_) march(body, query, rays);
  if (culling_) march_culled(query, rays);
}

void World::describe(const Rays& rays, Surfaces& surfaces) const {
  surfaces.reserve(rays.size);
  thread_local std::vector<std::vector<uint32_t>> hits;  // By body; all empty between calls.
  if (hits.size() < bodies_.size()) hits.resize(bodies_.size());
  std::vector<uint32_t> hit_bodies;
  for (uint32_t i = 0; i < rays.size; ++i) {
    const uint32_t target = rays.target[i];
    if (target < bodies_.size()) {
      if (hits[target].empty()) hit_bodies.push_back(target);
      hits[target].push_back(i);
    } else if (target != no_hit) {
      describe_triangle(rays, i, surfaces);
    }
  }
  for (const uint32_t body : hit_bodies) {
    describe_for(settings_.simd)(bodies_[body], rays, hits[body], surfaces);
    hits[body].clear();
    if (bodies_.size() > most_direct_bodies) hits[body].shrink_to_fit();
  }
}

void World::describe_triangle(const Rays& rays, size_t ray, Surfaces& surfaces) const {
  const size_t index = rays.target[ray] - bodies_.size();
  const auto& [mesh, to_world] = instances_[index];
  const Transform& to_local = instance_inverses_[index];
  const Mesh::Triangle& corners = mesh->triangles[rays.triangle[ray]];
  const Vec weights{1.0 - rays.u[ray] - rays.v[ray], rays.u[ray], rays.v[ray]};
  const auto blend = [&](const std::vector<Vec3<float>>& values) {
    Vec sum;
    for (int i = 0; i < 3; ++i) sum += values[corners[i]].as<double>() * weights[i];
    return sum;
  };
  const auto unit_or = [](const Vec& v, const Vec& fallback) { return length(v) > 0 ? normalize(v) : fallback; };

  const Vec normal = unit_or(to_local.pull_back(mesh->area_vector(corners)), -rays.direction.get(ray));
  const Vec smooth = mesh->normals.empty() ? normal : unit_or(to_local.pull_back(blend(mesh->normals)), normal);
  double magnitude = largest(abs(to_world.offset));
  for (const uint32_t corner : corners) magnitude = max(magnitude, length(to_world.vector(mesh->position(corner))));
  surfaces.position.set(ray, to_world.point(blend(mesh->positions)));
  surfaces.normal.set(ray, normal);
  surfaces.shading_normal.set(ray, smooth * sign(dot(smooth, normal)));
  surfaces.margin[ray] = static_cast<float>(4e-6 * magnitude);

  const Paint& paint = instance_paints_[index];
  surfaces.material[ray] = dot(normal, rays.direction.get(ray)) > 0 ? paint.back : paint.front;
  if (!paint.textured) return;
  surfaces.rest.set(ray, blend(mesh->rest.empty() ? mesh->positions : mesh->rest));
  Vec uv;
  for (int i = 0; i < 3 && !mesh->uvs.empty(); ++i)
    uv += Vec{mesh->uvs[corners[i]].x, mesh->uvs[corners[i]].y} * weights[i];
  surfaces.u[ray] = static_cast<float>(uv.x);
  surfaces.v[ray] = static_cast<float>(uv.y);
}

}  // namespace beltrace
