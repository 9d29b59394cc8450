#include "batch/commands.h"

#include <nlohmann/json.hpp>

#include "field/formula/tape.h"

namespace beltrace {
namespace {

using Inspected = nlohmann::ordered_json;

Inspected to_json(const Vec& v) { return {v.x, v.y, v.z}; }

/// Of a grid, exactly. Of what else has an extent, by samples; and otherwise bounds over all space, which are null
/// if there are none.
Interval range_of(const Expression& field, const PlacedGrid* own) {
  if (own != nullptr) return own->data->range;
  const Tape value(field.graph, field.value);
  const std::optional<Parallelepiped> extent = field.extent();
  if (!extent) return value(box_between(splat(-infinity), splat(infinity)));
  Graph graph = field.graph;
  Graph::Id least = graph.constant(0);
  for (const Graph::Id id : field.domain) least = graph.apply(Op::min, least, id);
  const Tape is_undefined(graph, least);
  Interval range(infinity, -infinity);
  for (int i = 1; i <= 100'000; ++i) {
    const Vec p = extent->to_space.point(Bounds::box({}, splat(1.0)).scattered(i));
    if (const double x = value(p); is_undefined(p) >= 0) range = {min(x, range.low), max(x, range.high)};
  }
  return range;
}

Inspected describe(const NamedField& field) {
  const Expression& expression = *field.expression;
  const bool is_grid = !expression.grids.empty() && expression.grids[0].first == field.name;
  const PlacedGrid* grid = is_grid ? &expression.grids[0].second : nullptr;
  const Interval range = range_of(expression, grid);
  Inspected all{{"name", field.name}, {"range", {range.low, range.high}}, {"extent", nullptr}};
  if (const std::optional<Bounds> box =
          expression.grids.empty() ? expression.solid : expression.grids[0].second.extent().bounds())
    all["extent"] = {to_json(box->low), to_json(box->high)};
  if (grid == nullptr) return all;
  const GridData& data = *grid->data;
  for (int i = 0; i < 3; ++i) {
    const int axis = grid->is_reversed ? 2 - i : i;
    all["shape"].push_back(data.values->samples().count()[axis]);
    all["steps"].push_back(to_json(grid->to_space.vector(Transform().rows[axis])));
  }
  all.update(Inspected{{"origin", to_json(grid->to_space.offset)},
                       {"periodic", data.values->is_periodic()},
                       {"nans", data.nans},
                       {"infinities", data.infinities}});
  return all;
}

}  // namespace

std::string inspection_json(Timeline& timeline, int frame) {
  using Json = Inspected;
  const ShotState state = timeline.state_at(frame);
  Json objects = Json::array();
  for (const Report& report : state.reports) {
    const auto [w, v] = report.rotation;
    Json object{{"name", report.name},
                {"position", to_json(report.position)},
                {"wxyz", {w, v.x, v.y, v.z}},
                {"lipschitz", report.lipschitz}};
    for (const auto& [name, values] : report.figures)
      object[name] = values.size() == 1 ? Json(values[0]) : Json(values);
    objects.push_back(object);
  }
  const Quaternion turn = Quaternion::of(state.camera.axes);
  const Json camera{{"position", to_json(state.camera.position)}, {"wxyz", {turn.w, turn.v.x, turn.v.y, turn.v.z}}};
  Json all{{"frame", frame}, {"time", timeline.time_of(frame)}, {"objects", objects}, {"camera", camera}};
  for (const NamedField& field : state.fields) all["fields"].push_back(describe(field));
  return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace beltrace
