#include "beltrace/mathematics.h"

#include <algorithm>

#include "api/state.h"
#include "document/arrays.h"
#include "document/document.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

Wxyz to_wxyz(const Quaternion& q) { return {q.w, q.v.x, q.v.y, q.v.z}; }

/// What `read` makes of a value that is in no scene, and has one second to itself.
template <class Read>
auto read_alone(const SceneData& data, const std::string& name, const Read& read) {
  Problems problems;
  std::set<fs::path> files;
  const ValuePtr value = with_arrays(value_of(data, name, {}), files, problems);
  Memo memo;
  Evaluation evaluation(problems, {.duration = 1}, memo);
  auto made = read(evaluation, *value);
  problems.throw_if_any();
  return made;
}

}  // namespace

std::function<Wxyz(double)> rotation_spline(const SceneData& rotation) {
  const auto track = read_alone(rotation, "rotation", [](Evaluation& evaluation, const Value& value) {
    if (value.find("keys") == nullptr) evaluation.problems.stop(value.where, "a spline needs `keys`; add them");
    return read_track(evaluation, value);
  });
  return [track](double time) {
    if (!std::isfinite(time)) throw InputError("a time is not finite; correct it");
    return to_wxyz(track->at(time));
  };
}

std::vector<CurveFrame> curve_frames(const SceneData& tube, int segments) {
  if (segments < 8 || segments > 10'000'000)
    throw InputError("the segments are out of range; give from 8 to 10,000,000");
  const auto stations = read_alone(tube, "curve", [&](Evaluation& evaluation, const Value& value) {
    return read_stations(evaluation, value, segments);
  });
  std::vector<CurveFrame> frames;
  frames.reserve(stations.size());
  for (const auto& [position, frame] : stations) frames.push_back({to_xyz(position), to_wxyz(frame)});
  return frames;
}

SpaceMap Scene::deformation(const std::string& node, int frame, bool placed) {
  const ShotState state = state_->job.timeline.state_at(frame);
  const bool is_index = !node.empty() && node.size() < 9 && std::ranges::all_of(node, is_digit) &&
                        std::stoul(node) < state.names.size();
  std::vector<Report::Stage> stages;
  if (is_index) {
    const Node& object = state.objects[std::stoul(node)];
    stages.push_back({object.deformations, object.transform});
  } else {
    std::vector<std::string> names;
    for (const Report& report : state.reports) names.push_back(report.name);
    const auto count = std::ranges::count(names, node);
    if (count == 0) throw InputError("no node is named " + quote(node) + "; " + suggest(node, names));
    if (count > 1) throw InputError("several nodes are named " + quote(node) + "; give this one a name of its own");
    for (const auto& stage : std::ranges::find(state.reports, node, &Report::name)->stages)
      stages.push_back(*stage);
  }
  if (!placed) stages = {{stages.front().deformations, {}}};
  std::vector<Report::Stage> undone(stages.rbegin(), stages.rend());
  for (Report::Stage& stage : undone) {
    stage.transform = stage.transform.inverse();
    std::ranges::reverse(stage.deformations);
  }
  return {[stages](const Xyz& point) {
            Vec p = to_vec(point);
            for (const auto& [deformations, transform] : stages) {
              for (const Node::Deformed& step : deformations) p = forward(step.deformation, p);
              p = transform.point(p);
            }
            return to_xyz(p);
          },
          [undone](const Xyz& point) {
            Vec p = to_vec(point);
            for (const auto& [deformations, transform] : undone) {
              p = transform.point(p);
              for (const Node::Deformed& step : deformations) p = inverse(step.deformation, p);
            }
            return to_xyz(p);
          }};
}

}  // namespace beltrace
