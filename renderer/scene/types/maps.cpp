// The deformations that a scene writes out: map, flow and follow.
#include "field/deformations/flow.h"
#include "field/maps/atlas.h"
#include "field/maps/tabulate.h"
#include "field/sublevel.h"
#include "mesh/map_mesh.h"
#include "scene/types/curves.h"
#include "scene/types/deformations.h"
#include "trace/split.h"

namespace beltrace {
namespace {

constexpr std::array<std::string_view, 3> component_keys{"x", "y", "z"};

/// A mistake that has been reported.
struct Reported {};

/// One that is left out is its own coordinate if `keeps`, and otherwise 0.
VectorFormula read_components(ShotReader& r, const Properties& props, bool keeps) {
  std::array<Expression, 3> components;
  bool is_whole = true;
  for (int axis = 0; axis < 3; ++axis) {
    Expression& own = components[axis];
    if (!props.has(component_keys[axis])) {
      own.value = keeps ? own.graph.coordinate(axis) : own.graph.constant(0);
    } else if (auto read = r.expression(props[component_keys[axis]], {"x", "y", "z"})) {
      own = std::move(*read);
    } else {
      is_whole = false;
    }
  }
  if (!is_whole) throw Reported();
  return VectorFormula(components);
}

void add_to(Cover& all, const Cover& more) {
  all.points.insert(all.points.end(), more.points.begin(), more.points.end());
  all.bounds = merge(all.bounds, more.bounds);
}

/// `cover(mesh)` for a sketch of each of its meshes, with no more points for many than for one.
Cover cover_of_meshes(const Node& node, const std::function<Cover(const Mesh&)>& cover) {
  const std::vector<PlacedMesh> meshes = placed_meshes(node);
  Cover all;
  for (const PlacedMesh& placed : meshes) {
    Cover own = cover(sketch_of(*placed.shape.mesh, placed.chain, placed.to_world));
    if (meshes.size() > 1) own.points = some_of(own.points, std::max<size_t>(4000 / meshes.size(), 8));
    add_to(all, own);
  }
  return all;
}

/// Of its implicit solids, with their deformations.
Cover cover_of_solids(const Node& node) {
  return node.contains(is_implicit_leaf) ? cover_of(Node(Combination{Operation::unite, {node}})) : Cover();
}

/// Points on it and in it; or all over where its field is under `level`, for a blend.
Cover samples_of(const Node& node, double level) {
  Cover all = cover_of_solids(node);
  add_to(all, {points_within(Node(Combination{Operation::unite, {node}}), 4000), {}});
  add_to(all, cover_of_meshes(node, [](const Mesh& mesh) { return samples_of(mesh); }));
  all.bounds = merge(all.bounds,
                     bounds_of(Node(Combination{Operation::unite, {node}}), is_mesh));  // A sketch may miss parts.
  if (level == 0) return all;
  all.bounds = merge(all.bounds, sublevel(node, node.deformations.size(), {}, level));
  for (int i = 1, count = std::max(static_cast<int>(all.points.size()), 1000); i <= count; ++i) {
    const Vec p = all.bounds.padded(0.1 * all.bounds.ball.radius).scattered(i);  // So that some are on its faces.
    const Vec offset = min(max(p, all.bounds.low), all.bounds.high) - all.bounds.ball.centre;
    all.points.push_back(all.bounds.ball.centre + offset * min(all.bounds.ball.radius / length(offset), 1));
  }
  return all;
}

Map build_inverse_map(VectorFormula formula, const Properties& props) {
  props.exclusive({"radius", "box"});
  if (!props.has("radius") && !props.has("box"))
    throw InputError(
        "an inverse does not say where the solid goes; give a `radius` or a `box` that holds the result");
  Formula region{{}, props.number_if_given("radius").value_or(1)};
  if (props.has("box")) region.box = props.number_or_vector("box");
  const Bounds bounds = region.bounds();
  region.expression.graph = formula.graph;
  region.expression.value = region.expression.graph.constant(-1);
  std::ranges::copy_if(formula.domain, std::back_inserter(region.expression.domain),
                       [&](Graph::Id id) { return Tape(formula.graph, id).range(bounds).low < 0; });
  return Map::by_inverse(Mapping(std::move(formula), bounds), std::move(region));
}

Map build_map(ShotReader& r, const Properties& props, const Node& node) try {
  VectorFormula formula = read_components(r, props, true);
  if (props.flag("inverse")) return build_inverse_map(std::move(formula), props);
  for (const std::string_view key : {"radius", "box"}) {
    if (props.has(key))
      props.error(key,
                  "a forward map finds its own bounds; remove this, or add `inverse: true` if the formulas say "
                  "where a point came from");
  }
  const Bounds& solid = bounded(node.local_bounds());
  return Map::by_forward(Mapping(std::move(formula), solid.padded(0.1 * solid.tightest_ball().radius)), solid);
} catch (const Reported&) {
  return Map::identity();
}

/// A scene's own parameter t comes before the running time.
Map build_flow(ShotReader& r, const Properties& props, const Node& node) try {
  bounded(node.local_bounds());
  const double duration = props.number("t");
  const bool is_named = r.knows("t");
  const auto velocity = [&](double time) {
    std::optional<Evaluation::Names> running;
    if (!is_named) running.emplace(r, "t", time);
    return read_components(r, props, false);
  };
  const VectorFormula first = velocity(0);
  if (const Mapping start(first); duration != 0 && (start.may_jump_anywhere() || !first.domain.empty()))
    fitted_to(Map::by_forward(start, node.local_bounds()), node);  // This refuses a pole or a jump in the solid.
  const double level = r.inherited.blend_reach;
  const auto solid = r.remember<Cover>(props.whole().where, Fingerprint::of(node.local_fingerprint(), level),
                                       [&] { return samples_of(node, level); });
  return flow_along(velocity, duration, *solid, r.tolerance());
} catch (const Reported&) {
  return Map::identity();
}

Map build_follow(ShotReader& r, const Properties& props, const Node& node) {
  const Bounds& solid = bounded(node.local_bounds());
  const std::optional<FramedPath> path = read_framed_path(r, props);
  if (!path) return Map::identity();
  r.notes.figures["path_length"] = {path->length()};
  return path->map_for(solid, r.tolerance());
}

std::vector<Key> formula_keys(std::string_view help, std::vector<Key> own) {
  own.insert(own.begin(),
             {{"x", "formula", "", help}, {"y", "formula", "", "Likewise."}, {"z", "formula", "", "Likewise."}});
  return own;
}

}  // namespace

const std::vector<Type<BuildMap>>& map_types() {
  static const std::vector<Type<BuildMap>> types{
      {{"map", "Takes each point where formulas say. Where the result overlaps itself, it is the union.",
        formula_keys("Where a point goes, in x, y, z and r. If it is left out, it stays as it is.",
                     {{"inverse", "flag", "false", "The formulas say where a point came from."},
                      {"radius", "number", "", "With `inverse`: the result is cut to this ball,", positive},
                      {"box", "scale", "", "or to a box with these full edge lengths.", positive}})},
       build_map},
      {{"flow", "Carries each point along a velocity field.",
        formula_keys(
            "The velocity, in x, y, z, r and the running time t, unless a parameter has that name. If it is left "
            "out, it is 0.",
            {{"t", "number", "1", "It is followed from 0 to this."}})},
       build_flow},
      {{"follow",
        "Lays the z axis along a framed curve, z being the length from its start. `inspect` gives `path_length`.",
        framing_keys()},
       build_follow},
  };
  return types;
}

Map fitted_to(const Map& map, const Node& node) {
  Node mapped = node;
  mapped.deform(map.region() != nullptr ? map : map.without_inverse());
  Cover all = cover_of_solids(mapped);
  add_to(all, cover_of_meshes(node, [&](const Mesh& mesh) { return survey(mesh, map); }));
  if (map.region() != nullptr && !all.bounds.empty()) all.bounds = overlap(all.bounds, map.cover().bounds);
  return map.covering(std::move(all));
}

}  // namespace beltrace
