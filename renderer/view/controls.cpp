#include "view/controls.h"

#include <fmt/format.h>

#include <algorithm>

#include "view/yaml_text.h"

namespace beltrace {
namespace {

/// The decimals that give a length of this size five figures.
int decimals_for(double size) { return 4 - static_cast<int>(std::floor(std::log10(max(size, 1e-30)))); }

/// One sun, where the user has put it, in a grey sky.
std::string lights_yaml(const Vec& from) {
  return fmt::format(
      "[{{type: sun, relative_to: camera, from: {}, irradiance: 2.4, angle: 20}}, "
      "{{type: sky, zenith: [0.45, 0.45, 0.45], horizon: [0.4, 0.4, 0.4], ground: [0.25, 0.25, 0.25]}}]",
      rounded(from, 4));
}

/// A parameter that moves gets the range that it has in its shot. Any other goes from 0 to twice its value, or
/// to 1.
void choose_range(Slider& slider, const Value& written) {
  const double value = slider.low;
  const bool moves = slider.high > slider.low;
  if (!moves) {
    const double reach = abs(value) > 0.9 ? 2 * abs(value) : abs(value) >= 0.1 || value == 0 ? 1 : 4 * abs(value);
    slider.low = value < 0 ? -reach : 0;
    slider.high = reach;
  }
  slider.step = std::pow(10, std::floor(std::log10((slider.high - slider.low) / 100)));
  if (!moves && value >= 3 && std::ranges::all_of(written.text, is_digit))
    slider.step = 1;  // A whole number may be a count.
  slider.low = std::floor(slider.low / slider.step + 1e-9) * slider.step;
  slider.high = std::ceil(slider.high / slider.step - 1e-9) * slider.step;
}

/// `own` is what the shot itself says, in a film.
std::vector<Slider> sliders_of(const Shot& shot, size_t index, const Value* own) {
  constexpr int looks = 24;
  const Value* all = shot.scene->find("parameters");
  const Value* local = own != nullptr ? own->find("parameters") : nullptr;
  if (all == nullptr) return {};
  std::vector<Slider> sliders(all->entries.size(), {"", "", 0, infinity, -infinity});
  for (int look = 0; look <= looks; ++look) {
    QuietEvaluation values(shot, (shot.frame_count - 1) / shot.fps * look / looks);
    for (size_t i = 0; i < sliders.size(); ++i) {
      const double value = values.evaluation.number(*all->entries[i].value);
      sliders[i].low = min(sliders[i].low, value);
      sliders[i].high = max(sliders[i].high, value);
    }
  }
  for (size_t i = 0; i < sliders.size(); ++i) {
    const Value::Entry& entry = all->entries[i];
    const bool is_local = local != nullptr && local->find(entry.folded) != nullptr;
    sliders[i].name = entry.key;
    sliders[i].path = (is_local ? fmt::format("shots.{}.", index) : "") + "parameters." + entry.key;
    choose_range(sliders[i], *entry.value);
  }
  std::erase_if(sliders, [](const Slider& slider) { return !fits_in_a_path(slider.name); });
  return sliders;
}

}  // namespace

Controls::Controls(const Timeline& loaded, bool live)
    : root_(loaded.document().root), shots_(loaded.shots()), live_(live), nodes_(adjustable_nodes(*root_)) {
  for (size_t i = 0; i < shots_.size(); ++i) sliders_.push_back(sliders_of(shots_[i], i, own_section(i)));
}

std::vector<const AdjustableNode*> Controls::nodes_in(std::span<const ActiveShot> active) const {
  std::vector<const AdjustableNode*> found;
  for (const AdjustableNode& node : nodes_) {
    if (!node.shot || std::ranges::count(active, *node.shot, &ActiveShot::shot) > 0) found.push_back(&node);
  }
  return found;
}

const Value* Controls::own_section(size_t shot) const {
  const Value* shots = root_->find("shots");
  return shots != nullptr && shot < shots->items.size() ? shots->items[shot].get() : nullptr;
}

std::vector<std::string> Controls::settings(const View& view, std::span<const ActiveShot> active) const {
  std::vector<std::string> settings;
  for (const auto& parameter : view.parameters) {
    const auto has_it = [&](const auto& sliders) {
      return std::ranges::count(sliders, parameter.first, &Slider::path) > 0;
    };
    if (std::ranges::any_of(sliders_, has_it))
      settings.push_back(fmt::format("{}={}", parameter.first, parameter.second));
  }
  if (live_ && view.twist) settings.push_back("objects.belt.twist=" + rounded(*view.twist, 3));
  if (view.light && own_section(0) == nullptr) settings.push_back("lights=" + lights_yaml(*view.light));
  for (size_t shot = 0; view.light && own_section(shot) != nullptr; ++shot)
    settings.push_back(fmt::format("shots.{}.lights={}", shot, lights_yaml(*view.light)));
  add_toggles(nodes_in(active), view.toggles, settings);
  for (const AdjustableNode* node : nodes_in(active)) {
    const ActiveShot& shot = node->shot == active.back().shot ? active.back() : active.front();
    add_turn(*node, view, shots_[shot.shot], shot.time, settings);
  }
  return settings;
}

std::vector<Slider> Controls::sliders(const Timeline& varied, const ActiveShot& active) const {
  const Shot& shot = varied.shots()[active.shot];
  std::vector<Slider> sliders = sliders_[active.shot];
  QuietEvaluation values(shot, active.time);
  for (Slider& slider : sliders) {
    const auto& entries = shot.scene->find("parameters")->entries;
    slider.value = values.evaluation.number(*std::ranges::find(entries, slider.name, &Value::Entry::key)->value);
  }
  return sliders;
}

std::string Controls::camera_yaml(const Pose& pose, size_t shot) const {
  const double distance = length(pose.position - pose.look_at);
  const int decimals = decimals_for(min(pose.orthographic ? pose.height : distance * pose.height / 2, distance));
  const auto figures = [](double x) { return rounded(x, decimals_for(x)); };
  std::string yaml = fmt::format("{{position: {}, look_at: {}, up: {}", rounded(pose.position, decimals),
                                 rounded(pose.look_at, decimals), rounded(pose.up, 4));
  const Value* own = shots_[shot].scene->find("camera");
  const auto given = [&](std::string_view key) { return own != nullptr ? own->find(key) : nullptr; };
  if (pose.orthographic || given("projection") != nullptr)
    yaml += pose.orthographic ? ", projection: orthographic" : ", projection: perspective";
  yaml += pose.orthographic ? ", height: " + figures(pose.height)
                            : ", fov: " + figures(clamp(2 * degrees(std::atan(pose.height / 2)), 0.001, 179));
  for (const std::string_view key : {"aperture", "focus", "shutter"}) {
    if (given(key) != nullptr) yaml += fmt::format(", {}: {}", key, on_one_line(*given(key)));
  }
  // The pose has these in it already, and they may show through from the film or from an included file.
  for (const auto& [key, neutral] : {std::pair{"zoom", "1"}, {"orbit", "0"}, {"rotate", "{}"}}) {
    if (given(key) != nullptr) yaml += fmt::format(", {}: {}", key, neutral);
  }
  return yaml + "}";
}

std::vector<std::string> Controls::camera_settings(const View& view) const {
  std::vector<std::string> settings;
  for (const auto& [shot, pose] : view.poses) {
    if (shot < shots_.size())
      settings.push_back((own_section(0) != nullptr ? fmt::format("shots.{}.camera=", shot) : "camera=") +
                         camera_yaml(pose, shot));
  }
  return settings;
}

std::vector<Chapter> Controls::chapters(const Timeline& varied) const {
  std::vector<Chapter> all;
  for (const Shot& shot : varied.shots()) {
    const Value* name = shot.scene->find("name");
    if (name == nullptr) name = shot.scene->find("title");
    const Value* own = own_section(all.size());
    const int fading = all.empty() ? 0 : static_cast<int>(std::ceil(shot.fade * shot.fps - 1e-9));
    all.push_back({name != nullptr ? name->text : fmt::format("Shot {}", all.size() + 1), shot.first_frame,
                   shot.frame_count, shot.first_frame + std::min(fading, shot.frame_count - 1),
                   name != nullptr  ? name->text
                   : own != nullptr ? std::to_string(own->fingerprint().low)
                                    : ""});
  }
  return all;
}

}  // namespace beltrace
