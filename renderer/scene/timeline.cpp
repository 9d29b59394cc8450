#include "scene/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "scene/bare_grid.h"
#include "scene/bare_mesh.h"
#include "scene/idle_keys.h"
#include "scene/types/sections.h"

namespace beltrace {
namespace {

ValuePtr without_format(const Value& shot) {
  Value rest = shot;
  for (Value::Entry& entry : rest.entries) {
    if (entry.folded == "image")
      entry.value =
          shared(entry.value->filtered([](const std::string& key) { return !is_of_the_film("image", key); }));
  }
  return shared(std::move(rest));
}

}  // namespace

Timeline::Timeline(std::string_view text, const fs::path& path, std::span<const std::string> settings,
                   SharedCache cache, bool is_made_up)
    : document_(parse_document(text, path, problems_, is_made_up)), cache_(std::move(cache)) {
  for (const std::string& setting : settings) document_.root = with_setting(document_.root, setting, problems_);
  lay_out_shots();
  if (problems_.pending()) check({});
}

Timeline::Timeline(const ValuePtr& root, SharedCache cache)
    : document_(make_document(root, problems_)), cache_(std::move(cache)) {
  lay_out_shots();
  if (problems_.pending()) check({});
}

Timeline Timeline::load(const fs::path& path, std::span<const std::string> settings, SharedCache cache) {
  const bool is_grid = is_grid_file(path), is_mesh = !is_grid && is_mesh_file(path);
  return {is_grid   ? scene_of_grid(path)
          : is_mesh ? scene_of_mesh(path)
                    : read_file(path, max_scene_bytes),
          path, settings, std::move(cache), is_grid || is_mesh};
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
  Evaluation evaluation(problems_, {}, cache_->memo);
  const Properties top(evaluation, root, scene_family());
  if (top.integer("version") != 1)
    problems_.stop(top["version"].where, "this beltrace reads version 1 scenes; upgrade it, or change the version");
  if (top.list("objects").empty() && top.list("shots").empty() && !problems_.pending()) {
    top.error("objects", "the scene has no objects; add some, as in objects: [{type: sphere}]");
  }
  // Only what the top level may have goes on, so that its unknown keys are reported once.
  const Value common = without_soundtrack(root)->filtered([](const std::string& key) {
    return key != "shots" && std::ranges::count(scene_family().shared.keys, key, &Key::name) > 0;
  });
  std::vector<ValuePtr> scenes;
  for (const Value* shot : top.list("shots")) {
    if (Properties(evaluation, *shot, shot_family()).is_complete())
      scenes.push_back(overlay(common, *without_format(*shot)));
  }
  if (scenes.empty()) scenes.push_back(shared(common));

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
    shots_.push_back(
        {overlay(*look_defaults(*scene), *scene), next, static_cast<int>(frames), fps, shot.number("fade")});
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

ShotState Timeline::read_and_keep(size_t shot, double time, const Overrides& overrides, Use use) {
  ShotState state;
  const size_t errors = problems_.count();
  cache_->threads.run([&] { state = shots_[shot].read(time, overrides, use, *assets_, cache_->memo, problems_); });
  if (problems_.count() == errors) cache_->keep_reading(shot, time == 0, state.held, state.bytes);
  return state;
}

ShotState Timeline::read(const ActiveShot& active, const Overrides& overrides, Use use) {
  assets_->typesetter.abandon();
  ShotState state = read_and_keep(active.shot, active.time, overrides, use);
  assets_->typesetter.finish(problems_);
  problems_.throw_if_any();
  return state;
}

std::optional<ShotState> Timeline::read_instant(size_t shot, double time, const Overrides& overrides) {
  Problems found;
  ShotState state;
  cache_->threads.run(
      [&] { state = shots_[shot].read(time, overrides, Use::instant, *assets_, cache_->memo, found); });
  return found.count() == 0 ? std::optional(std::move(state)) : std::nullopt;
}

Settings Timeline::check(std::span<const int> frames, const Overrides& overrides, const Progress& progress) {
  assets_->typesetter.abandon();
  warn_of_idle_keys(*document_.root, problems_);
  std::vector<bool> moves;
  Settings first;
  for (size_t shot = 0; shot < shots_.size(); ++shot) {
    const ShotState start = read_and_keep(shot, 0, overrides, Use::frame);
    if (shot == 0) first = start.settings;
    moves.push_back(start.moves);
  }
  for (const int frame : frames) {
    progress.poll();
    for (const auto& [shot, time, weight] : shots_at(frame)) {
      if (moves[shot] && time != 0) read_and_keep(shot, time, overrides, Use::frame);
    }
  }
  gather_soundtrack(false);
  assets_->typesetter.finish(problems_, progress);
  problems_.throw_if_any();

  return first;
}

Soundtrack Timeline::gather_soundtrack(bool listen) {
  Soundtrack all;
  const auto add = [&](const Value& holder, int first_frame, int count) {
    Evaluation evaluation(problems_, {0, fps(), count / fps()}, cache_->memo);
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

}  // namespace beltrace
