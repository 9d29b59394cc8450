#include "batch/commands.h"

#include <nlohmann/json.hpp>

namespace beltrace {

std::string inspection_json(Timeline& timeline, int frame) {
  using Json = nlohmann::ordered_json;
  const auto to_json = [](const Vec& v) { return Json{v.x, v.y, v.z}; };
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
  const Json all{{"frame", frame}, {"time", timeline.time_of(frame)}, {"objects", objects}, {"camera", camera}};
  return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace beltrace
