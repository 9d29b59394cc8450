#include "view/exhibits.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "motion/view4.h"
#include "view/glance.h"

namespace beltrace {
namespace {

std::string rotation_yaml(const Quaternion& q) {
  return fmt::format("{{wxyz: [{}, {}}}", rounded(q.w, 6), rounded(q.v, 6).substr(1));
}

const Value* find_in(const Value* map, std::string_view key) { return map != nullptr ? map->find(key) : nullptr; }

std::string word_in(const Value* map, std::string_view key, const std::string& otherwise) {
  const Value* value = find_in(map, key);
  return value != nullptr ? fold(value->text) : otherwise;
}

/// As the node itself has them.
Toggles toggles_of(const Value& node) {
  Toggles own{word_in(&node, "coloring", "material"), word_in(node.find("view4"), "drop", "w"),
              word_in(node.find("view4"), "projection", "orthographic")};
  if (node.find("face_opacity") == nullptr) own.face_opacity = 1;
  const Value* show = node.find("show");
  if (show == nullptr) own.show["faces"] = true;
  for (const Value* part : show != nullptr ? show->as_list() : std::vector<const Value*>())
    own.show[fold(part->text)] = true;
  return own;
}

}  // namespace

Exhibits::Exhibits(const Timeline& loaded) : shots_(loaded.shots()) {
  const Value& root = *loaded.document().root;
  const Value* shots = root.find("shots");
  for (size_t i = 0; shots != nullptr && i < shots->items.size(); ++i)
    find(*shots->items[i], {fmt::format("shots.{}.", i), i, {}});
  find(root, {});
}

bool Exhibits::Exhibit::has_view4() const {
  return node().find("view4") != nullptr || node().find("w") != nullptr ||
         find_in(node().find("path"), "w") != nullptr;
}

void Exhibits::find(const Value& value, Exhibit place) {
  static const std::map<std::string, Kind> kinds{{"s3_plot", Kind::plot},
                                                 {"tube", Kind::curve},
                                                 {"ribbon", Kind::curve},
                                                 {"surface", Kind::faces},
                                                 {"mesh", Kind::faces}};
  if (value.find("type") != nullptr) place.nodes.push_back(&value);
  if (const auto known = kinds.find(word_in(&value, "type", "")); known != kinds.end()) {
    place.kind = known->second;
    if (place.kind != Kind::curve || place.has_view4()) exhibits_.push_back(std::move(place));
    return;
  }
  const auto look_in = [&](const Value& inner, const std::string& step) {
    if (!inner.is_scalar() && fits_in_a_path(step)) find(inner, {place.path + step + ".", place.shot, place.nodes});
  };
  for (size_t i = 0; i < value.items.size(); ++i) look_in(*value.items[i], std::to_string(i));
  for (const Value::Entry& entry : value.entries) {
    if (entry.folded != "shots" && entry.folded != "keys") look_in(*entry.value, entry.key);
  }
}

std::vector<const Exhibits::Exhibit*> Exhibits::in(std::span<const ActiveShot> active) const {
  std::vector<const Exhibit*> found;
  for (const Exhibit& exhibit : exhibits_) {
    if (!exhibit.shot || std::ranges::count(active, *exhibit.shot, &ActiveShot::shot) > 0)
      found.push_back(&exhibit);
  }
  return found;
}

Offer Exhibits::offer(std::span<const ActiveShot> active) const {
  Offer offer;
  for (const Exhibit* exhibit : in(active)) {
    const bool is_plot = exhibit->kind == Kind::plot;
    const bool has_view4 = !is_plot && exhibit->has_view4();
    if (!is_plot && (!offer.toggles || (has_view4 && !offer.has_view4)))
      offer.toggles = toggles_of(exhibit->node());
    offer.has_plots |= is_plot;
    offer.has_view4 |= has_view4;
  }
  return offer;
}

void Exhibits::add_settings(const View& view, std::span<const ActiveShot> active,
                            std::vector<std::string>& settings) const {
  const bool is_turned = view.left.w != 1 || view.right.w != 1;
  for (const Exhibit* exhibit : in(active)) {
    if (exhibit->kind != Kind::plot) add_toggles(*exhibit, view.toggles, settings);
    if (is_turned && (exhibit->kind == Kind::plot || exhibit->has_view4()))
      add_turn(*exhibit, view, exhibit->shot == active.back().shot ? active.back() : active.front(), settings);
  }
}

// The view's turn is about the world's axes, and a node's factors act before an axis is dropped and it is placed.
void Exhibits::add_turn(const Exhibit& exhibit, const View& view, const ActiveShot& shot,
                        std::vector<std::string>& settings) const {
  Glance glance(shots_[shot.shot], shot.time);
  Quaternion placed;
  for (const Value* node : exhibit.nodes) {
    if (const Value* turn = node->find("rotate")) placed = placed * glance.rotation(*turn);
  }
  const bool is_plot = exhibit.kind == Kind::plot;
  if (exhibit.kind == Kind::faces && exhibit.node().find("up") != nullptr)
    placed = placed * Quaternion::between(glance.direction(exhibit.node(), "up"), y_axis);
  const std::string drop = is_plot ? "w" : view.toggles.drop.value_or(*toggles_of(exhibit.node()).drop);
  const Turn4 to_world =
      Turn4::between(placed, conjugate(placed)) *
      Turn4::dropping(static_cast<int>(std::min<size_t>(std::string_view("xyzw").find(drop), 3)));
  const auto [left, right] = (to_world.inverse() * Turn4::between(view.left, view.right) * to_world).factors();

  const std::string path = exhibit.path + (is_plot ? "" : "view4.");
  const auto own = [&](std::string_view key) {
    const Value* value = find_in(is_plot ? &exhibit.node() : exhibit.node().find("view4"), key);
    return value != nullptr ? on_one_line(*value) : "{}";
  };
  settings.push_back(fmt::format("{}left=[{}, {}]", path, own("left"), rotation_yaml(left)));
  settings.push_back(fmt::format("{}right=[{}, {}]", path, rotation_yaml(right), own("right")));
}

void Exhibits::add_toggles(const Exhibit& exhibit, const Toggles& toggles, std::vector<std::string>& settings) {
  const auto set = [&](std::string_view key, const auto& value) {
    settings.push_back(fmt::format("{}{}={}", exhibit.path, key, value));
  };
  if (toggles.drop && exhibit.has_view4()) set("view4.drop", *toggles.drop);
  if (toggles.projection && exhibit.has_view4()) set("view4.projection", *toggles.projection);
  if (exhibit.kind == Kind::curve) {
    if (toggles.coloring) set("coloring", toggles.coloring == "depth" ? "depth" : "material");
    return;
  }
  if (toggles.coloring) set("coloring", *toggles.coloring);
  if (toggles.face_opacity) set("face_opacity", *toggles.face_opacity);
  if (toggles.show.empty()) return;
  std::map<std::string, bool> show = toggles.show;
  show.merge(toggles_of(exhibit.node()).show);
  std::vector<std::string> shown;
  for (const auto& [part, is_shown] : show) {
    if (is_shown) shown.push_back(part);
  }
  set("show", fmt::format("[{}]", fmt::join(shown, ", ")));
}

}  // namespace beltrace
