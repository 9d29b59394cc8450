#include "view/protocol.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "beltrace/error.h"
#include "scene/adjustable.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

constexpr int greatest_side = 4096;
constexpr double greatest_area = 2560 * 1600;
constexpr double greatest_number = 1e9;

double number_in(const Json& json, double low, double high, std::string_view what) {
  if (json.is_number() && json.get<double>() >= low && json.get<double>() <= high) return json.get<double>();
  throw InputError(fmt::format("{} must be a number from {:g} to {:g}", what, low, high));
}

Vec vector_in(const Json& json, double most, std::string_view what, size_t first = 0) {
  const auto item = [&](size_t i) { return number_in(json.at(first + i), -most, most, what); };
  return {item(0), item(1), item(2)};
}

Quaternion rotation_in(const Json& json) {
  const Quaternion q{number_in(json.at(0), -2, 2, "a turn"), vector_in(json, 2, "a turn", 1)};
  if (abs(length(q) - 1) > 1e-3) throw InputError("a turn must be a unit quaternion");
  return normalize(q);
}

std::string choice_in(const Json& json, const std::vector<std::string>& words, std::string_view what) {
  if (json.is_string() && std::ranges::count(words, json.get<std::string>()) > 0) return json.get<std::string>();
  throw InputError(fmt::format("{} must be one of {}", what, fmt::join(words, ", ")));
}

/// A number goes by the last word of its key's name.
std::string name_of_number(std::string_view key) { return std::string(key.substr(key.rfind('_') + 1)); }

Toggles toggles_in(const Json& json) {
  Toggles toggles;
  for (const Key* key : toggle_keys()) {
    const std::string name(key->name);
    if (key->type == "number") {
      if (const std::string word = name_of_number(name); json.contains(word))
        toggles.numbers[name] = number_in(json[word], key->range.low, key->range.high, word);
    } else if (key->type.ends_with("[]")) {
      for (const std::string& item : key->choices()) {
        if (json.contains(item)) toggles.items[item] = json[item].get<bool>();
      }
    } else if (json.contains(name)) {
      toggles.words[name] = choice_in(json[name], key->choices(), name);
    }
  }
  return toggles;
}

View view_in(const Json& json) {
  const auto side = [&](size_t i) {
    return static_cast<int>(number_in(json.at("room").at(i), 1, greatest_side, "room"));
  };
  View view{static_cast<int>(number_in(json.at("frame"), 1, max_frames, "frame")), {side(0), side(1)}};
  if (1.0 * view.room.x * view.room.y > greatest_area)
    throw InputError(fmt::format("room is over {} pixels", greatest_area));
  if (json.contains("sketch")) view.sketch = number_in(json["sketch"], 0.01, 1, "sketch");
  for (const Json& pose : json.at("poses")) {
    view.poses[static_cast<size_t>(number_in(pose.at("shot"), 0, max_frames, "shot"))] = {
        vector_in(pose.at("position"), greatest_number, "position"),
        vector_in(pose.at("lookAt"), greatest_number, "lookAt"), vector_in(pose.at("up"), 2, "up"),
        number_in(pose.at("height"), 1e-12, greatest_number, "height"), pose.value("orthographic", false)};
  }
  for (const auto& parameter : json.at("parameters").items())
    view.parameters[parameter.key()] =
        number_in(parameter.value(), -greatest_number, greatest_number, "a parameter");
  view.left = rotation_in(json.at("left"));
  view.right = rotation_in(json.at("right"));
  if (json.contains("twist")) view.twist = vector_in(json["twist"], 360.01, "twist");
  if (json.contains("toggles")) view.toggles = toggles_in(json["toggles"]);
  if (json.contains("light")) view.light = vector_in(json["light"], 2, "light");
  return view;
}

Json array_of(const Vec& v) { return {v.x, v.y, v.z}; }

Json json_of(const Toggles& toggles) {
  Json json = toggles.items;
  for (const auto& [name, word] : toggles.words) json[name] = word;
  for (const auto& [name, number] : toggles.numbers) json[name_of_number(name)] = number;
  return json;
}

Json json_of(const FrameInfo& info) {
  Json shots = Json::array();
  for (const auto& [name, first, count, clear, key] : info.shots)
    shots.push_back({{"name", name}, {"first", first}, {"count", count}, {"clear", clear}, {"key", key}});
  Json sliders = Json::array();
  for (const auto& [name, path, value, low, high, step] : info.sliders)
    sliders.push_back(
        {{"name", name}, {"path", path}, {"value", value}, {"low", low}, {"high", high}, {"step", step}});
  const Camera& camera = info.camera;
  return {{"frame", info.frame},
          {"fps", info.fps},
          {"shots", shots},
          {"shot", info.shot},
          {"hasControls", info.has_controls},
          {"sliders", sliders},
          {"hasPlots", info.node_options.has_plots},
          {"hasView4", info.node_options.has_view4},
          {"toggles", info.node_options.toggles ? json_of(*info.node_options.toggles) : Json()},
          {"camera",
           {{"position", array_of(camera.position)},
            {"lookAt", array_of(camera.look_at)},
            {"up", array_of(camera.axes.y)},
            {"vertical", array_of(camera.vertical)},
            {"orthographic", camera.orthographic},
            {"height", 2 * camera.half_height}}},
          {"size", {info.size.x, info.size.y}},
          {"cameraYaml", info.camera_yaml},
          {"command", info.command},
          {"builds", info.builds}};
}

std::string line_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace

PageRequest parse_request(const std::string& text) {
  try {
    const Json json = Json::parse(text);
    PageRequest request{json.at("tab").get<std::string>(), json.contains("view") ? view_in(json["view"]) : View()};
    if (json.contains("at"))
      request.at = {number_in(json["at"].at(0), 0, 1, "at"), number_in(json["at"].at(1), 0, 1, "at")};
    return request;
  } catch (const Json::exception& error) {
    throw InputError(error.what());
  }
}

std::string scene_line(const std::string& name, bool live, const Health& health,
                       const std::optional<FrameInfo>& info) {
  return line_of({{"kind", "scene"},
                  {"name", name},
                  {"live", live},
                  {"revision", health.revision},
                  {"mistakes", health.mistakes},
                  {"warnings", health.warnings},
                  {"slider", health.slider},
                  {"facts", info ? json_of(*info) : Json()}});
}

std::string picture_line(const Snapshot& picture) {
  constexpr std::array stages{"sketch", "draft", "final"};
  return line_of({{"kind", "picture"},
                  {"stage", stages.at(static_cast<size_t>(picture.stage))},
                  {"seconds", picture.seconds},
                  {"bytes", picture.file.size()}});
}

std::string progress_line(double share) { return line_of({{"kind", "progress"}, {"share", share}}); }

std::string failure_line(const std::string& message) {
  return line_of({{"kind", "failure"}, {"message", message}});
}

std::string sighting_line(const std::optional<Sighting>& sighting) {
  if (!sighting) return line_of(nullptr);
  const auto& [name, type, place, position] = *sighting;
  return line_of({{"name", name}, {"type", type}, {"place", place}, {"position", array_of(position)}});
}

}  // namespace beltrace
