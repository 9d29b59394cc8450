#include "scene/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "scene/bare_mesh.h"
#include "scene/placement.h"
#include "scene/types/sound.h"

namespace beltrace {
namespace {

ValuePtr without(const Value& map, std::initializer_list<std::string_view> keys) {
  Value rest = map;
  std::erase_if(rest.entries,
                [&](const Value::Entry& entry) { return std::ranges::count(keys, entry.folded) > 0; });
  return std::make_shared<const Value>(std::move(rest));
}

/// A shot may include a scene of its own size, but a film has one size.
ValuePtr without_format(const Value& shot) {
  Value rest = shot;
  for (Value::Entry& entry : rest.entries) {
    if (entry.folded == "image")
      entry.value = without(*entry.value, {"size", "width", "height", "dpi", "bits", "passes"});
  }
  return std::make_shared<const Value>(std::move(rest));
}

LitScene lit_scene_of(ShotState state, const TraceSettings& trace, TraceCache& cache) {
  return {state.camera, std::make_shared<const World>(state.objects, trace, cache), std::move(state.materials),
          std::move(state.lights)};
}

/// Adds one more shot's settings and labels to the frame, and returns how to render that shot.
RenderSettings lay_in(Frame& frame, const Settings& settings, const std::vector<Label>& labels,
                      const LitScene& scene, double weight) {
  if (frame.shots.empty()) frame.settings = settings;
  frame.settings.encoding.transparent |= settings.encoding.transparent;
  for (Mark& mark : place_labels(labels, scene, settings)) {
    mark.opacity *= weight;
    frame.overlay.push_back(std::move(mark));
  }
  RenderSettings render = settings.render;
  render.width = frame.settings.render.width;
  render.height = frame.settings.render.height;
  return render;
}

}  // namespace

Timeline::Timeline(std::string_view text, const fs::path& path, std::span<const std::string> settings)
    : document_(parse_document(text, path, problems_)) {
  for (const std::string& setting : settings) document_.root = with_setting(document_.root, setting, problems_);
  lay_out_shots();
  if (problems_.pending()) check({});
}

Timeline::Timeline(const ValuePtr& root) : document_(make_document(root, problems_)) {
  lay_out_shots();
  if (problems_.pending()) check({});
}

Timeline Timeline::load(const fs::path& path, std::span<const std::string> settings) {
  return {is_mesh_file(path) ? scene_of_mesh(path) : read_file(path, max_scene_bytes), path, settings};
}

void Timeline::set(const std::string& setting) {
  change_root(with_setting(document_.root, setting, problems_), true);
}

void Timeline::set(std::string_view path, const ValuePtr& value) {
  change_root(with_value(document_.root, path, value, problems_), true);
}

void Timeline::vary(ValuePtr base, std::span<const std::string> settings) {
  for (const std::string& setting : settings) base = with_setting(base, setting, problems_);
  change_root(std::move(base), false);
}

void Timeline::change_root(ValuePtr root, bool checked) {
  std::swap(root, document_.root);
  kept_ = KeptStates();
  std::vector<Shot> shots = std::exchange(shots_, {});
  try {
    lay_out_shots();
    if (checked || problems_.pending()) check({});
  } catch (...) {
    document_.root = root;
    shots_ = std::move(shots);
    throw;
  }
}

void Timeline::lay_out_shots() {
  const Value& root = *document_.root;
  Memo memo;
  Evaluation evaluation(problems_, {}, memo);
  const Properties top(evaluation, root, scene_family());
  if (top.integer("version") != 1)
    problems_.stop(top["version"].where, "this beltrace reads version 1 scenes; upgrade it, or change the version");
  if (top.list("objects").empty() && top.list("shots").empty() && !problems_.pending()) {
    top.error("objects", "the scene has no objects; add some, as in objects: [{type: sphere}]");
  }
  // Only what the top level may have goes on, so that its unknown keys are reported once.
  Value common = *without_soundtrack(root);
  std::erase_if(common.entries, [](const Value::Entry& entry) {
    return entry.folded == "shots" || std::ranges::count(scene_family().shared.keys, entry.folded, &Key::name) == 0;
  });
  std::vector<ValuePtr> scenes;
  for (const Value* shot : top.list("shots")) {
    if (Properties(evaluation, *shot, shot_family()).is_complete())
      scenes.push_back(overlay(common, *without_format(*shot)));
  }
  if (scenes.empty()) scenes.push_back(std::make_shared<const Value>(common));

  const auto timing = [&](const Value& scene) {
    return Properties(evaluation, Properties(evaluation, scene, shot_family())["animation"], animation_family());
  };
  const double fps = [&] {
    const Evaluation::Names parameters(evaluation, common.find("parameters"));
    return timing(common).number("fps");
  }();
  int next = 1;
  for (const ValuePtr& scene : scenes) {
    const Evaluation::Names parameters(evaluation, scene->find("parameters"));
    const Properties shot(evaluation, *scene, shot_family());
    const double frames =
        shot.has("seconds") ? max(std::round(shot.number("seconds") * fps), 1) : timing(*scene).integer("frames");
    if (next - 1 + frames > max_frames)
      problems_.stop(scene->where, fmt::format("the film has over {} frames; shorten it", max_frames));
    if (shot.number("fade") * fps > frames) shot.error("fade", "the fade is longer than its shot; shorten it");
    shots_.emplace_back(overlay(*look_defaults(*scene), *scene), next, static_cast<int>(frames), fps,
                        shot.number("fade"));
    next += static_cast<int>(frames);
  }
}

std::vector<int> Timeline::all_frames() const {
  std::vector<int> frames(frame_count());
  std::iota(frames.begin(), frames.end(), 1);
  return frames;
}

std::vector<ActiveShot> Timeline::shots_at(int frame) const {
  const auto after = std::ranges::upper_bound(shots_.begin() + 1, shots_.end(), frame, {}, &Shot::first_frame);
  const auto index = static_cast<size_t>(after - shots_.begin()) - 1;
  const auto time_in = [&](size_t shot) { return (1.0 * frame - shots_[shot].first_frame) / fps(); };
  const double fade = shots_[index].fade;
  if (index == 0 || time_in(index) >= fade - 1e-9) return {{index, time_in(index), 1}};
  const double weight = smoothstep(min((time_in(index) + 0.5 / fps()) / fade, 1));
  return {{index, time_in(index), weight}, {index - 1, time_in(index - 1), 1 - weight}};
}

ShotState Timeline::read(const ActiveShot& active, const Overrides& overrides) {
  if (auto kept = kept_.take(active.shot, active.time, overrides)) return std::move(*kept);
  assets_.typesetter.abandon();
  ShotState state = shots_[active.shot].read(active.time, overrides, assets_, problems_);
  assets_.typesetter.finish(problems_);
  problems_.throw_if_any();
  return state;
}

Settings Timeline::check(std::span<const int> frames, const Overrides& overrides,
                         const std::function<void()>& poll) {
  kept_ = KeptStates();
  assets_.typesetter.abandon();
  KeptStates kept(overrides);
  std::vector<std::optional<ShotState>> starts;
  std::vector<bool> moves;
  Settings first;
  for (Shot& shot : shots_) {
    ShotState start = shot.read(0, overrides, assets_, problems_);
    if (moves.empty()) first = start.settings;
    moves.push_back(start.moves);
    starts.emplace_back(std::move(start));
  }
  for (const int frame : frames) {
    if (poll) poll();
    for (const auto& [shot, time, weight] : shots_at(frame)) {
      if (moves[shot] && time != 0) {
        kept.add(shot, time, shots_[shot].read(time, overrides, assets_, problems_));
      } else if (auto start = std::exchange(starts[shot], std::nullopt)) {
        kept.add(shot, time, std::move(*start));
      } else {
        kept.add_again(shot, time);
      }
    }
  }
  gather_soundtrack(false);
  assets_.typesetter.finish(problems_, [&] {
    if (poll) poll();
    return false;
  });
  problems_.throw_if_any();
  kept_ = std::move(kept);
  return first;
}

Soundtrack Timeline::gather_soundtrack(bool listen) {
  Soundtrack all;
  const auto add = [&](const Value& holder, int first_frame, int count) {
    Memo memo;
    Evaluation evaluation(problems_, {0, fps(), count / fps()}, memo);
    const Evaluation::Names parameters(evaluation, holder.find("parameters"));
    read_soundtrack(evaluation, holder, time_of(first_frame), time_of(first_frame + count), listen, all);
  };
  add(*document_.root, 1, frame_count());
  for (const Shot& shot : shots_) add(*shot.scene, shot.first_frame, shot.frame_count);
  return all;
}

Soundtrack Timeline::soundtrack(bool listen) {
  Soundtrack all = gather_soundtrack(listen);
  problems_.throw_if_any();
  return all;
}

ShotState Timeline::state_at(int frame, const Overrides& overrides) {
  return read(shots_at(frame).front(), overrides);
}

Frame Timeline::build(int frame, const Overrides& overrides, Simd simd, Tracer tracer, TraceCache& cache,
                      bool blurred) {
  Frame result;
  for (const ActiveShot& active : shots_at(frame)) {
    ShotState now = read(active, overrides);
    Settings settings = now.settings;
    settings.trace.simd = simd;
    settings.trace.tracer = tracer;

    const double open = now.moves ? now.shutter / fps() : 0;
    const unsigned steps =
        open > 0 ? std::bit_floor(static_cast<unsigned>(std::min(settings.shutter_steps, settings.render.samples)))
                 : 1;
    Frame::Source source{active, std::move(now.labels), now.shutter, steps > 1};
    WeightedShot shot{{}, lit_scene_of(std::move(now), settings.trace, cache), {}, active.weight};
    shot.settings = lay_in(result, settings, source.labels, shot.still, active.weight);
    for (unsigned i = 0; i < steps && source.blurs && blurred; ++i) {
      // The shutter may open before time 0, where a formula such as sqrt(time) has no value.
      Problems between_frames;
      const double time = active.time + open * ((i + 0.5) / steps - 0.5);
      ShotState then = shots_[active.shot].read(time, overrides, assets_, between_frames, false);
      const bool fit = between_frames.count() == 0;
      shot.during_shutter.push_back(fit ? lit_scene_of(std::move(then), settings.trace, cache) : shot.still);
      source.instants.push_back(fit ? time : active.time);
    }
    result.shots.push_back(std::move(shot));
    result.sources.push_back(std::move(source));
  }
  return result;
}

Frame Timeline::reframe(const Frame& built, const Overrides& overrides, std::span<const ValuePtr> cameras) {
  Frame result;
  result.sources = built.sources;
  for (size_t i = 0; i < built.shots.size(); ++i) {
    const Frame::Source& source = built.sources[i];
    const auto aim = [&](LitScene& scene, double time) {
      ShotState state = shots_[source.active.shot].read_view(time, overrides, cameras[i].get(), assets_, problems_);
      problems_.throw_if_any();
      scene.camera = state.camera;
      scene.lights = std::move(state.lights);
      return state;
    };
    WeightedShot shot = built.shots[i];
    const ShotState now = aim(shot.still, source.active.time);
    for (size_t k = 0; k < source.instants.size(); ++k) aim(shot.during_shutter[k], source.instants[k]);
    shot.settings = lay_in(result, now.settings, source.labels, shot.still, shot.weight);
    result.shots.push_back(std::move(shot));
  }
  return result;
}

}  // namespace beltrace
