#include "view/controls.h"

#include "motion/view4.h"
#include "view/yaml_text.h"

namespace beltrace {
namespace {

/// As the scene has it. A number that the scene gives may be animated, and so is left out.
void note_toggle(const Key& key, const Value* given, Toggles& toggles) {
  const Value& value = given != nullptr ? *given : *key.default_value;
  const std::string name(key.name);
  if (key.type.ends_with("[]")) {
    for (const std::string& choice : key.choices()) toggles.items[choice] = false;
    for (const Value* item : value.as_list()) toggles.items[fold(item->text)] = true;
  } else if (key.type != "number") {
    toggles.words[name] = fold(value.text);
  } else if (given != nullptr) {
    toggles.numbers.erase(name);
  } else {
    toggles.numbers[name] = std::stod(value.text);
  }
}

Toggles toggles_of(const AdjustableNode& node) {
  Toggles own;
  for (const Key* key : toggle_keys()) note_toggle(*key, nullptr, own);
  for (const Knob& knob : node.knobs) {
    if (is_toggle(*knob.key)) note_toggle(*knob.key, knob.given, own);
  }
  return own;
}

int axis_named(const std::string& word) {
  return static_cast<int>(std::min<size_t>(std::string_view("xyz").find(word), 3));
}

/// The axis that a key has made the depth, if it is not the one that the scene drops. To drop x or z would mirror,
/// so w is dropped, and this axis is turned onto it.
std::optional<int> axis_turned_to_depth(const AdjustableNode& node, const Toggles& toggles) {
  const Knob* drop = node.knob(Control::dropped_axis);
  const auto word = drop != nullptr ? toggles.words.find(std::string(drop->key->name)) : toggles.words.end();
  if (word == toggles.words.end() || word->second == toggles_of(node).words.at(word->first)) return std::nullopt;
  return axis_named(word->second);
}

void add_own_toggles(const AdjustableNode& node, const Toggles& toggles, std::vector<std::string>& settings) {
  for (const auto& [path, key, given] : node.knobs) {
    if (!is_toggle(*key)) continue;
    const std::string name(key->name);
    const std::vector<std::string> choices = key->choices();
    if (key->control == Control::dropped_axis && axis_turned_to_depth(node, toggles)) {
      settings.push_back(path + "=w");
    } else if (const auto word = toggles.words.find(name); word != toggles.words.end()) {
      const bool has_it = std::ranges::count(choices, word->second) > 0;
      settings.push_back(fmt::format("{}={}", path, has_it ? word->second : key->fallback));
      // These two go by the node's materials, which may differ from node to node, and be the same on both sides.
      if (has_it && (word->second == "plain" || word->second == "sides")) {
        const std::string start = path.substr(0, path.size() - name.size());
        settings.insert(settings.end(), {start + "material=#2f7fc4", start + "back=#f5a03c"});
      }
    } else if (const auto number = toggles.numbers.find(name); number != toggles.numbers.end()) {
      settings.push_back(fmt::format("{}={}", path, number->second));
    } else if (key->type.ends_with("[]") && !toggles.items.empty()) {
      std::map<std::string, bool> items = toggles.items;
      items.merge(toggles_of(node).items);
      std::vector<std::string> shown;
      for (const auto& [item, is_shown] : items) {
        if (is_shown && std::ranges::count(choices, item) > 0) shown.push_back(item);
      }
      settings.push_back(fmt::format("{}=[{}]", path, fmt::join(shown, ", ")));
    }
  }
}

}  // namespace

NodeOptions options_of(std::span<const AdjustableNode* const> nodes) {
  NodeOptions options;
  for (const AdjustableNode* node : nodes) {
    const bool has_toggles =
        std::ranges::any_of(node->knobs, [](const Knob& knob) { return is_toggle(*knob.key); });
    if (has_toggles && (!options.toggles || (node->has_fourth && !options.has_view4)))
      options.toggles = toggles_of(*node);
    options.has_plots |= !node->has_fourth && node->knob(Control::left_turn) != nullptr;
    options.has_view4 |= node->has_fourth;
  }
  return options;
}

// The sphere, the axes and the palette belong to the picture, so one node in each shot draws them.
void add_toggles(std::span<const AdjustableNode* const> nodes, const Toggles& toggles,
                 std::vector<std::string>& settings) {
  const auto can_show = [](const AdjustableNode* node) {
    return std::ranges::any_of(node->knobs, [](const Knob& knob) { return knob.key->type.ends_with("[]"); });
  };
  std::map<std::optional<size_t>, const AdjustableNode*> bearers;
  for (const AdjustableNode* node : nodes) {
    const AdjustableNode*& bearer = bearers[node->shot];
    if (can_show(node) && (bearer == nullptr || (node->has_fourth && !bearer->has_fourth))) bearer = node;
  }
  Toggles others = toggles;
  for (auto& [item, is_shown] : others.items) is_shown &= item != "sphere" && item != "axes" && item != "palette";
  for (const AdjustableNode* node : nodes)
    add_own_toggles(*node, bearers[node->shot] == node ? toggles : others, settings);
}

// The view's turn is about the world's axes, and a node's factors act before an axis is dropped and it is placed.
void add_turn(const AdjustableNode& node, const View& view, const Shot& shot, double time,
              std::vector<std::string>& settings) {
  const Knob* left = node.knob(Control::left_turn);
  const Knob* right = node.knob(Control::right_turn);
  if (left == nullptr || right == nullptr) return;
  const std::optional<int> turned = axis_turned_to_depth(node, view.toggles);
  if (view.left.w == 1 && view.right.w == 1 && turned.value_or(3) == 3) return;
  const Knob* drop = node.knob(Control::dropped_axis);
  const int dropped =
      turned || drop == nullptr ? 3 : axis_named(toggles_of(node).words.at(std::string(drop->key->name)));
  const Turn4 to_depth = turned.value_or(3) < 3 ? Turn4::in_plane(turned.value_or(3), 3, pi / 2) : Turn4();
  QuietEvaluation values(shot, time);
  const Quaternion placed = node.orientation(values.evaluation);
  const Turn4 to_world = Turn4::between(placed, conjugate(placed)) * Turn4::dropping(dropped);
  const auto [more_left, more_right] =
      (to_world.inverse() * Turn4::between(view.left, view.right) * to_world * to_depth).factors();
  const auto own = [](const Knob* knob) { return knob->given != nullptr ? on_one_line(*knob->given) : "{}"; };
  settings.push_back(fmt::format("{}=[{}, {}]", left->path, own(left), rotation_yaml(more_left)));
  settings.push_back(fmt::format("{}=[{}, {}]", right->path, rotation_yaml(more_right), own(right)));
}

}  // namespace beltrace
