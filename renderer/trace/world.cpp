#include "trace/world.h"

#include <algorithm>

#include "trace/carving.h"

namespace beltrace {
namespace {

/// Up to this many bodies, testing each one's bounds in SIMD is quicker than a BVH.
constexpr size_t most_direct_bodies = 48;
/// Each beam is tried against so many bounds at most, one by one.
constexpr size_t most_unspanned = 12;

Ball glow_ball(const Bounds& bounds) { return bounds.empty() ? Ball() : bounds.tightest_ball(); }

targets::Set kind_of(bool visible, bool veil, bool glows) {
  if (!visible) return targets::invisible;
  if (veil) return glows ? targets::veil_lamps : targets::plain_veils;
  return glows ? targets::plain_lamps : targets::plain;
}

targets::Set kind_of(const Paint& paint) { return kind_of(!paint.invisible, paint.veil, paint.glows); }

targets::Set kind_of(const Node& body) {
  const auto any_leaf = [&](bool Paint::*flag, bool value) {
    return body.contains([&](const Node& node) { return is_implicit_leaf(node) && node.paint.*flag == value; });
  };
  return kind_of(any_leaf(&Paint::invisible, false), any_leaf(&Paint::veil, true), any_leaf(&Paint::glows, true));
}

/// Where unbounded solids end: far beyond all the detail that there is, and beyond a unit of each one's own space.
double horizon_of(std::span<const Node> objects) {
  double reach = 1;
  for (const Node& object : objects) {
    const double own =
        max(reach_of_detail(object), 1) * object.transform.stretch() + length(object.transform.offset);
    reach = max(reach, object.bounds().finite() ? object.bounds().reach() : own);
  }
  return 100 * reach;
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

/// Runs `trace`, in which the rays that ignore a target from `first` to `last` have no length.
template <class Trace>
void unless_ignored(Rays& rays, uint32_t first, uint32_t last, const Trace& trace) {
  if (rays.ignored == nullptr) return trace();
  thread_local std::vector<std::pair<size_t, float>> lengths;
  lengths.clear();
  for (size_t i = 0; i < rays.size; ++i) {
    if (const uint32_t target = (*rays.ignored)[i]; target >= first && target <= last)
      lengths.emplace_back(i, std::exchange(rays.distance[i], 0));
  }
  if (lengths.size() < rays.size) trace();
  for (const auto& [i, length] : lengths) rays.distance[i] = length;
}

/// With no branch, since misses come at random. The list holds until this thread's next call.
std::span<const uint32_t> rays_that_hit(const Rays& rays) {
  thread_local Column<uint32_t> listed;
  make_room(rays.size, listed);
  size_t count = 0;
  for (uint32_t i = 0; i < rays.size; ++i) {
    listed[count] = i;
    count += rays.target[i] != no_hit ? 1 : 0;
  }
  return {listed.data(), count};
}

}  // namespace

World::World(std::span<const Node> objects, const TraceSettings& settings, Memo& memo) : settings_(settings) {
  const double horizon = horizon_of(objects);
  std::vector<std::pair<PlacedMesh, uint32_t>> meshes;
  for (uint32_t object = 0; object < objects.size(); ++object) {
    Pieces pieces = split(objects[object]);
    is_textured_ |= objects[object].contains([](const Node& node) { return node.paint.textured; });
    for (const Node& node : pieces.bodies) add_body(Body(node, memo, settings_.tolerance, horizon), node, object);
    for (const ChartedBody& one : pieces.charted) {
      add_body(Body(one, memo, settings_.tolerance), one.node, object);
      const double margin = budget::rough_clearance * bodies_.back().delta * bodies_.back().unit;
      for (const Node& node : one.blended) {
        add_body(Body(node, memo, settings_.tolerance, horizon), node, object);
        bodies_.back().least_margin = margin;
      }
    }
    for (PlacedMesh& mesh : pieces.meshes) meshes.emplace_back(std::move(mesh), object);
  }
  add_meshes(std::move(meshes), memo);

  for (Group& group : groups_) {
    if (group.culled.size() <= most_direct_bodies) {
      group.bodies.insert(group.bodies.end(), group.culled.begin(), group.culled.end());
      continue;
    }
    std::vector<Bounds> boxes;
    for (const uint32_t body : group.culled)
      boxes.push_back(bodies_[body].bounds.transformed(bodies_[body].to_local.inverse()));
    unspanned_.insert(unspanned_.end(), boxes.begin(), boxes.end());
    group.culling = Bvh::over(boxes, memo);
  }
  for (; unspanned_.size() > most_unspanned; unspanned_.pop_back())
    unspanned_[most_unspanned - 1] = merge(unspanned_[most_unspanned - 1], unspanned_.back());
  for (Bounds& bounds : unspanned_) bounds.ball = bounds.tightest_ball();
  find_touching();
}

std::shared_ptr<const World> World::of(const SharedList<Node>& objects, const TraceSettings& settings, Memo& memo) {
  const auto key = [&](bool rough) {
    return Fingerprint::of(objects, settings.simd, settings.tracer, settings.tolerance, settings.mesh_tolerance,
                           rough);
  };
  std::shared_ptr<const World> world = memo.find<World>(key(false));
  if (!world && settings.hurried) world = memo.find<World>(key(true));
  if (world) return world;
  world = std::make_shared<const World>(objects, settings, memo);
  return memo.put(key(world->is_rough_), world);
}

World::Group& World::group_of(targets::Set kind) {
  const auto found = std::ranges::find(groups_, kind, &Group::kind);
  return found != groups_.end() ? *found : groups_.emplace_back(Group{kind});
}

void World::add_body(Body body, const Node& node, uint32_t object) {
  Group& group = group_of(kind_of(node));
  (node.local_bounds().finite() ? group.culled : group.bodies).push_back(static_cast<uint32_t>(bodies_.size()));
  for (const MaterialPtr& material : body.atlas ? body.atlas->materials : body.program.materials)
    body.materials.push_back(materials_.of(material));
  body.first_face = faces_.size();
  for (const Carving::Face& face : body.carving ? body.carving->faces() : std::span<const Carving::Face>()) {
    const uint32_t material = materials_.of(face.paint.front);
    faces_.push_back({face.piece->mesh, node.transform * face.to_body, material, material, face.paint.textured});
  }
  bodies_.push_back(std::move(body));
  const auto glows = [](const Node& leaf) { return leaf.paint.glows && !is_mesh(leaf); };
  targets_.push_back({object, glow_ball(bounds_of(node, glows))});
}

std::shared_ptr<const Mesh> World::deformed(const PlacedMesh& placed, Memo& memo) {
  const auto key = [&](double share) { return Fingerprint::of(placed.shape, placed.chain, share); };
  double share = settings_.mesh_tolerance;
  if (settings_.hurried && !memo.find<Mesh>(key(share))) {
    share = max(share, budget::rough_mesh_tolerance);
    is_rough_ = true;
  }
  return memo.get<Mesh>(key(share),
                        [&] { return deform(*placed.shape.mesh, placed.chain, placed.tolerance(share)); });
}

void World::add_meshes(std::vector<std::pair<PlacedMesh, uint32_t>> meshes, Memo& memo) {
  std::ranges::stable_sort(meshes, {}, [](const auto& entry) { return kind_of(entry.first.paint); });

  std::vector<MeshInstance> alike;
  for (size_t i = 0; i < meshes.size(); ++i) {
    const auto& [placed, object] = meshes[i];
    const auto& [shape, paint, chain, to_world] = placed;
    alike.push_back(
        {chain.empty() ? shape.mesh : deformed(placed, memo), to_world, chain.empty() ? shape.run : std::nullopt});
    meshes_.push_back(
        {alike.back().mesh, to_world, materials_.of(paint.front), materials_.of(paint.back), paint.textured});
    // A map's bounds on a mesh are only from samples.
    const Bounds bounds = has_map(chain) ? alike.back().mesh->bounds() : placed.bounds();
    targets_.push_back({object, paint.glows ? glow_ball(bounds.transformed(to_world)) : Ball()});

    Group& group = group_of(kind_of(paint));
    unspanned_.push_back(bounds.padded(placed.tolerance(settings_.mesh_tolerance)).transformed(to_world));
    group.mesh_bounds = merge(group.mesh_bounds, unspanned_.back());
    if (i + 1 < meshes.size() && kind_of(meshes[i + 1].first.paint) == kind_of(paint)) continue;
    group.first_mesh = static_cast<uint32_t>(targets_.size() - alike.size());
    group.meshes = Bvh::over(std::exchange(alike, {}), memo);
  }
}

bool World::has(targets::Set any_of) const {
  return std::ranges::any_of(groups_, [&](const Group& group) { return (group.kind & any_of) != 0; });
}

void World::find_touching() {
  std::vector<std::pair<targets::Set, Ball>> balls;
  for (const Group& group : groups_) {
    if (group.kind == targets::plain) continue;
    if (group.culling || group.bodies.size() > most_direct_bodies) {  // Too many to try in pairs.
      touching_ = targets::all;
      return;
    }
    for (const uint32_t body : group.bodies) balls.emplace_back(group.kind, bodies_[body].in_world);
    if (group.meshes) balls.emplace_back(group.kind, group.mesh_bounds.tightest_ball());
  }
  for (const auto& a : balls) {
    for (const auto& b : balls) {
      if (&a != &b && !(length(a.second.centre - b.second.centre) > a.second.radius + b.second.radius))
        touching_ |= a.first;
    }
  }
}

void World::march(uint32_t body, Query query, Rays& rays) const {
  const Body& b = bodies_[body];
  if (b.carving) return b.carving->march(b, body, query, settings_.simd, rays);
  // The paper's method needs a Lipschitz constant, and a bounded solid.
  const bool paper = settings_.tracer == Tracer::paper && !b.atlas && b.program.is_distance &&
                     b.closed_form != ClosedForm::half_space;
  (paper ? march_paper : march_for(settings_.simd))(b, body, query, rays);
}

void World::march_culled(const Group& group, Query query, Rays& rays) const {
  thread_local std::vector<std::pair<uint32_t, uint32_t>> found;
  thread_local Rays few;
  found.clear();
  group.culling->find_boxes(rays, found);
  if (rays.ignored != nullptr)
    std::erase_if(found,
                  [&](const auto& pair) { return group.culled[pair.first] == (*rays.ignored)[pair.second]; });
  each_run(found, [&](uint32_t box, const std::vector<uint32_t>& listed) {
    few.size = 0;
    for (const uint32_t ray : listed) {
      few.add(rays.origin.get(ray), rays.direction.get(ray), rays.distance[ray]);
      few.take_hit(few.size - 1, rays, ray);
      few.steps[few.size - 1] = rays.steps[ray];
    }
    march(group.culled[box], query, few);
    for (size_t i = 0; i < listed.size(); ++i) {
      rays.take_hit(listed[i], few, i);
      rays.steps[listed[i]] = few.steps[i];
    }
  });
}

void World::intersect(Rays& rays, Query query, targets::Set among) const {
  std::fill_n(rays.target.begin(), rays.size, no_hit);
  if (rays.counts_steps) std::fill_n(rays.steps.begin(), rays.size, 0.0F);
  const bool meets_more = rays.sightlines == nullptr || rays.sightlines->any_meets_more();
  for (const Group& group : groups_) {
    if ((group.kind & among) == 0) continue;
    if (group.meshes && meets_more)
      unless_ignored(rays, bodies_.size(), no_hit, [&] { group.meshes->intersect(group.first_mesh, query, rays); });
    for (const uint32_t body : group.bodies) {
      if (rays.sightlines == nullptr || rays.sightlines->find(body) != nullptr)
        unless_ignored(rays, body, body, [&] { march(body, query, rays); });
    }
    if (group.culling && meets_more) march_culled(group, query, rays);
  }
}

Sightlines World::open_sightlines(size_t beams) const {
  Sightlines open{beams, {}, std::vector<uint8_t>(beams, 1)};
  for (const Group& group : groups_) {
    for (const uint32_t body : group.bodies)
      open.bodies.push_back({body, Column<float>(beams + max_lanes), Column<float>(beams + max_lanes, far_away)});
  }
  std::ranges::sort(open.bodies, {}, &Spans::body);
  return open;
}

void World::narrow(const Beams& beams, Sightlines& sightlines) const {
  if (settings_.tracer == Tracer::paper || beams.stretch > 0.5) return;
  for (Spans& spans : sightlines.bodies) narrow_for(settings_.simd)(bodies_[spans.body], beams, spans);
  for (size_t i = 0; i < beams.size; ++i) {
    const auto is_met = [&](const Bounds& bounds) {
      const Ball& ball = bounds.ball;
      const Vec offset = ball.centre - beams.origin.get(i);
      const auto [near, far] = beams.range_of_ball(length(offset), ball.radius);
      const double radius = beams.widest<double>(near, far, beams.sharp[i]);
      return !(length(cross(offset, beams.direction.get(i))) > ball.radius * (1 + budget::padding) + radius);
    };
    sightlines.meets_more[i] = sightlines.meets_more[i] != 0 && std::ranges::any_of(unspanned_, is_met) ? 1 : 0;
  }
}

void World::describe(const Rays& rays, Surfaces& surfaces) const {
  surfaces.reserve(rays.size);
  if (is_textured_) make_room(rays.size, surfaces.attributes);
  thread_local std::vector<std::vector<uint32_t>> hits;  // By body; all empty between calls.
  if (hits.size() < bodies_.size()) hits.resize(bodies_.size());
  std::vector<uint32_t> hit_bodies;
  for (std::span<const uint32_t> rest = rays_that_hit(rays); !rest.empty();) {
    const uint32_t target = rays.target[rest.front()];
    const std::span alike(rest.begin(),
                          std::ranges::find_if(rest, [&](uint32_t i) { return rays.target[i] != target; }));
    rest = rest.subspan(alike.size());
    if (target >= bodies_.size()) {
      for (const uint32_t ray : alike) meshes_[target - bodies_.size()].describe(rays, ray, 0, surfaces);
      continue;
    }
    if (hits[target].empty()) hit_bodies.push_back(target);
    hits[target].insert(hits[target].end(), alike.begin(), alike.end());
  }
  for (const uint32_t body : hit_bodies) {
    const auto describe_face = [&](uint32_t ray) {
      const float face = rays.w[ray];
      if (face != 0)
        faces_[bodies_[body].first_face + static_cast<size_t>(abs(face)) - 1].describe(rays, ray, face, surfaces);
      return face != 0;
    };
    if (bodies_[body].carving) std::erase_if(hits[body], describe_face);
    if (!hits[body].empty()) describe_for(settings_.simd)(bodies_[body], rays, hits[body], surfaces);
    hits[body].clear();
    if (bodies_.size() > most_direct_bodies) hits[body].shrink_to_fit();
  }
}

}  // namespace beltrace
