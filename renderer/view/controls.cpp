#include "view/controls.h"

#include <fmt/format.h>

#include <algorithm>

#include "document/json.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// Reads numbers and rotations as the shot would. Its mistakes are left for the reading proper to report.
class Glance {
 public:
  Glance(const Shot& shot, double time)
      : evaluation_(unreported_, shot.clock_at(time), memo_), names_(evaluation_, shot.scene->find("parameters")) {}

  double number(const Value& value) { return evaluation_.number(value); }
  Quaternion rotation(const Value& value) { return read_rotation(evaluation_, value); }

 private:
  Problems unreported_;
  Memo memo_;
  Evaluation evaluation_;
  Evaluation::Names names_;
};

bool fits_in_a_path(const std::string& key) { return key.find_first_of(".=") == std::string::npos; }

std::string on_one_line(const Value& value) {
  std::string text = json_text(value, [](const fs::path& path) { return path.string(); });
  std::erase(text, '\n');
  return text;
}

std::string rounded(double x, int decimals) {
  const double scale = std::pow(10, std::abs(decimals));
  return fmt::format("{}", (decimals < 0 ? std::round(x / scale) * scale : std::round(x * scale) / scale) + 0.0);
}

std::string rounded(const Vec& v, int decimals) {
  return fmt::format("[{}, {}, {}]", rounded(v.x, decimals), rounded(v.y, decimals), rounded(v.z, decimals));
}

/// So many that a length of this size keeps five figures.
int decimals_for(double size) { return 4 - static_cast<int>(std::floor(std::log10(max(size, 1e-30)))); }

std::string rotation_yaml(const Quaternion& q) {
  return fmt::format("{{wxyz: [{}, {}}}", rounded(q.w, 6), rounded(q.v, 6).substr(1));
}

/// A parameter that moves gets the range that it has in its shot. Any other goes from 0 to twice its value, or
/// to 1.
void choose_range(Slider& slider, const Value& written) {
  const double value = slider.low;
  const bool moves = slider.high > slider.low;
  if (!moves) {
    const double reach = abs(value) > 1 ? 2 * abs(value) : abs(value) >= 0.1 || value == 0 ? 1 : 4 * abs(value);
    slider.low = value < 0 ? -reach : 0;
    slider.high = reach;
  }
  slider.step = std::pow(10, std::floor(std::log10((slider.high - slider.low) / 100)));
  if (!moves && value >= 3 && std::ranges::all_of(written.text, is_digit)) slider.step = 1;  // It may be a count.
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
    Glance glance(shot, (shot.frame_count - 1) / shot.fps * look / looks);
    for (size_t i = 0; i < sliders.size(); ++i) {
      const double value = glance.number(*all->entries[i].value);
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
    : root_(loaded.document().root), shots_(loaded.shots()), live_(live) {
  for (size_t i = 0; i < shots_.size(); ++i) {
    const Value* own = own_section(i);
    sliders_.push_back(sliders_of(shots_[i], i, own));
    if (own != nullptr) find_plots(*own, {fmt::format("shots.{}.", i), i, {}});
  }
  find_plots(*root_, {});
}

const Value* Controls::own_section(size_t shot) const {
  const Value* shots = root_->find("shots");
  return shots != nullptr && shot < shots->items.size() ? shots->items[shot].get() : nullptr;
}

const Value* Controls::inherited_camera() const {
  return own_section(0) != nullptr ? root_->find("camera") : nullptr;
}

void Controls::find_plots(const Value& value, Plot place) {
  const Value* type = value.find("type");
  if (type != nullptr) place.nodes.push_back(&value);
  if (type != nullptr && fold(type->text) == "s3_plot") return plots_.push_back(std::move(place));
  const auto look_in = [&](const Value& inner, const std::string& step) {
    if (!inner.is_scalar() && fits_in_a_path(step))
      find_plots(inner, {place.path + step + ".", place.shot, place.nodes});
  };
  for (size_t i = 0; i < value.items.size(); ++i) look_in(*value.items[i], std::to_string(i));
  for (const Value::Entry& entry : value.entries) {
    if (entry.folded != "shots" && entry.folded != "keys") look_in(*entry.value, entry.key);
  }
}

std::vector<const Controls::Plot*> Controls::plots_in(std::span<const ActiveShot> active) const {
  std::vector<const Plot*> found;
  for (const Plot& plot : plots_) {
    if (!plot.shot || std::ranges::count(active, *plot.shot, &ActiveShot::shot) > 0) found.push_back(&plot);
  }
  return found;
}

bool Controls::has_plots(std::span<const ActiveShot> active) const { return !plots_in(active).empty(); }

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
  if (view.left.w == 1 && view.right.w == 1) return settings;

  for (const Plot* plot : plots_in(active)) {
    const ActiveShot& shot = plot->shot == active.back().shot ? active.back() : active.front();
    Glance glance(shots_[shot.shot], shot.time);
    Quaternion placed;
    for (const Value* node : plot->nodes) {
      if (const Value* turn = node->find("rotate")) placed = placed * glance.rotation(*turn);
    }
    const auto own = [&](std::string_view key) {
      const Value* value = plot->nodes.back()->find(key);
      return value != nullptr ? on_one_line(*value) : "{}";
    };
    const auto in_plot = [&](const Quaternion& q) { return rotation_yaml(conjugate(placed) * q * placed); };
    settings.push_back(fmt::format("{}left=[{}, {}]", plot->path, own("left"), in_plot(view.left)));
    settings.push_back(fmt::format("{}right=[{}, {}]", plot->path, in_plot(view.right), own("right")));
  }
  return settings;
}

std::vector<Slider> Controls::sliders(const Timeline& varied, const ActiveShot& active) const {
  const Shot& shot = varied.shots()[active.shot];
  std::vector<Slider> sliders = sliders_[active.shot];
  Glance glance(shot, active.time);
  for (Slider& slider : sliders) {
    const auto& entries = shot.scene->find("parameters")->entries;
    slider.value = glance.number(*std::ranges::find(entries, slider.name, &Value::Entry::key)->value);
  }
  return sliders;
}

std::string Controls::camera_yaml(const Pose& pose, const Camera& own, double shutter) const {
  const double distance = length(pose.position - pose.look_at);
  const int decimals = decimals_for(min(own.orthographic ? pose.height : distance * own.half_height, distance));
  const auto figures = [](double x) { return rounded(x, decimals_for(x)); };
  std::string yaml = fmt::format("{{position: {}, look_at: {}, up: {}", rounded(pose.position, decimals),
                                 rounded(pose.look_at, decimals), rounded(pose.up, 4));
  // A key is written if it matters, or if the film's would show through.
  const auto add = [&](std::string_view key, bool matters, const std::string& value) {
    if (matters || (inherited_camera() != nullptr && inherited_camera()->find(key) != nullptr))
      yaml += fmt::format(", {}: {}", key, value);
  };
  const bool has_own_focus = abs(own.focus - length(own.position - own.look_at)) > 1e-9 * own.focus;
  add("projection", own.orthographic, own.orthographic ? "orthographic" : "perspective");
  yaml += own.orthographic ? ", height: " + figures(pose.height)
                           : ", fov: " + figures(clamp(2 * degrees(std::atan(own.half_height)), 0.001, 179));
  add("aperture", own.lens_radius > 0, figures(2 * own.lens_radius));
  add("focus", own.lens_radius > 0 && has_own_focus, figures(has_own_focus ? own.focus : distance));
  add("shutter", shutter > 0, fmt::format("{}", shutter * 360));
  add("zoom", false, "1");
  add("orbit", false, "0");
  add("rotate", false, "{}");
  return yaml + "}";
}

std::vector<std::string> Controls::camera_settings(std::span<const ActiveShot> active,
                                                   std::span<const std::string> sections) const {
  if (std::ranges::all_of(sections, &std::string::empty)) return {};
  if (own_section(0) == nullptr) return {"camera=" + sections.front()};
  std::vector<std::string> settings;
  // The film's `from` would clash with a position, so it is taken out, and a shot that needs it gets it back.
  const bool clashes = inherited_camera() != nullptr && inherited_camera()->find("from") != nullptr;
  if (clashes) {
    Value rest = *inherited_camera();
    std::erase_if(rest.entries, [](const Value::Entry& entry) { return entry.folded == "from"; });
    settings.push_back("camera=" + on_one_line(rest));
  }
  for (size_t i = 0; i < active.size(); ++i) {
    if (sections[i].empty() && !clashes) continue;
    const size_t shot = active[i].shot;
    settings.push_back(
        fmt::format("shots.{}.camera={}", shot,
                    sections[i].empty() ? on_one_line(*shots_[shot].scene->find("camera")) : sections[i]));
  }
  return settings;
}

std::vector<Chapter> chapters_of(const Timeline& timeline) {
  std::vector<Chapter> chapters;
  for (const Shot& shot : timeline.shots()) {
    const Value* name = shot.scene->find("name");
    if (name == nullptr) name = shot.scene->find("title");
    chapters.push_back({name != nullptr ? name->text : fmt::format("Shot {}", chapters.size() + 1),
                        shot.first_frame, shot.frame_count});
  }
  return chapters;
}

}  // namespace beltrace
