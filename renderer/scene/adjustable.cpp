#include "scene/adjustable.h"

#include <fmt/format.h>

#include "scene/reference.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// The keys that the value's type adds to its family's, or for a family with no types the family's own.
std::span<const Key> own_keys(const Value* value, const Family& family) {
  if (family.members.empty()) return family.shared.keys;
  const auto table = std::ranges::find(family.members, value != nullptr ? value->type() : "", &KeyTable::name);
  return table != family.members.end() ? (*table)->keys : std::span<const Key>();
}

void add_knobs(const Value* map, const Family& family, const std::string& path, std::vector<Knob>& knobs) {
  for (const Key& key : own_keys(map, family)) {
    if (key.control != Control::none)
      knobs.push_back({path + std::string(key.name), &key, map != nullptr ? map->find(key.name) : nullptr});
  }
}

class Finder {
 public:
  /// Looks in those of the keys that hold nodes.
  void look_under(const Value& map, std::span<const Key> keys, const std::string& path,
                  const AdjustableNode& holder) {
    for (const Key& key : keys) {
      const Value* value = key.type.starts_with("node") ? map.find(key.name) : nullptr;
      if (value == nullptr) continue;
      const std::string start = fmt::format("{}{}.", path, key.name);
      for (size_t i = 0; i < value->items.size(); ++i)
        look_at(*value->items[i], fmt::format("{}{}.", start, i), holder);
      if (!key.type.ends_with("{}")) look_at(*value, start, holder);
      for (const Value::Entry& entry : value->entries) {
        if (key.type.ends_with("{}") && fits_in_a_path(entry.key))
          look_at(*entry.value, start + entry.key + ".", holder);
      }
    }
  }

  std::vector<AdjustableNode> found;

 private:
  void look_at(const Value& value, const std::string& path, AdjustableNode node) {
    const std::span<const Key> keys = own_keys(&value, node_family());
    node.nodes.push_back(&value);
    look_under(value, keys, path, node);

    add_knobs(&value, node_family(), path, node.knobs);
    // A slice and a Gauss map each hold only for the frames as they are.
    const std::string view = value.find("view") != nullptr ? fold(value.find("view")->text) : "";
    if (node.knobs.empty() || view == "slice" || view == "gauss") return;
    const size_t own = node.knobs.size();
    for (const Key& key : keys) {
      for (const Family* family : families_) {
        if (family->shared.name == key.type)
          add_knobs(value.find(key.name), *family, fmt::format("{}{}.", path, key.name), node.knobs);
      }
    }
    node.has_fourth = std::ranges::any_of(
        node.knobs, [](const Knob& knob) { return knob.key->control == Control::fourth && knob.given != nullptr; });
    if (!node.has_fourth) node.knobs.resize(own);
    std::erase_if(node.knobs, [&](const Knob& knob) {
      return knob.key->control == Control::fourth ||
             (knob.key->control == Control::toggle_in_4d && !node.has_fourth);
    });
    if (!node.knobs.empty()) found.push_back(std::move(node));
  }

  std::vector<const Family*> families_ = families();
};

}  // namespace

const Knob* AdjustableNode::knob(Control control) const {
  const auto found = std::ranges::find(knobs, control, [](const Knob& knob) { return knob.key->control; });
  return found != knobs.end() ? &*found : nullptr;
}

Quaternion AdjustableNode::orientation(Evaluation& evaluation) const {
  Quaternion turn;
  for (const Value* node : nodes) {
    if (const Value* rotation = node->find("rotate")) turn = turn * read_rotation(evaluation, *rotation);
  }
  const Knob* up = knob(Control::up_axis);
  if (up == nullptr) return turn;
  return turn *
         Quaternion::between(Properties(evaluation, *nodes.back(), node_family()).direction(up->key->name), y_axis);
}

std::vector<AdjustableNode> adjustable_nodes(const Value& root) {
  Finder finder;
  const Value* shots = root.find("shots");
  for (size_t i = 0; shots != nullptr && i < shots->items.size(); ++i)
    finder.look_under(*shots->items[i], shot_family().shared.keys, fmt::format("shots.{}.", i), {i});
  finder.look_under(root, scene_family().shared.keys, "", {});
  return std::move(finder.found);
}

const std::vector<const Key*>& toggle_keys() {
  static const std::vector<const Key*> keys = [] {
    std::vector<const Key*> all;
    const auto take = [&](const KeyTable& table) {
      for (const Key& key : table.keys) {
        const auto same = std::ranges::find(all, key.name, &Key::name);
        if (is_toggle(key) && same == all.end()) {
          all.push_back(&key);
        } else if (is_toggle(key) && key.type.size() > (*same)->type.size()) {
          *same = &key;
        }
      }
    };
    for (const Family* family : families()) {
      take(family->shared);
      for (const KeyTable* table : family->members) take(*table);
    }
    return all;
  }();
  return keys;
}

}  // namespace beltrace
