#include "view/picking.h"

#include "film/probe.h"
#include "scene/staging.h"

namespace beltrace {
namespace {

/// Null if there is none.
const Value* node_named(const Value& value, const std::string& name) {
  if (value.find("type") != nullptr && value.find("name") != nullptr && value.find("name")->text == name)
    return &value;
  const Value* found = nullptr;
  for (const ValuePtr& item : value.items) found = found != nullptr ? found : node_named(*item, name);
  for (const Value::Entry& entry : value.entries) found = found != nullptr ? found : node_named(*entry.value, name);
  return found;
}

/// Follows a hit down an object's tree, by tracing each named node alone along the same ray.
class Descent {
 public:
  Descent(const ShotState& state, const LitScene& scene, const Rays& hit, Memo& memo)
      : state_(state),
        scene_(scene),
        memo_(memo),
        start_(hit.origin.get(0)),
        direction_(hit.direction.get(0)),
        distance_(hit.distance[0]) {}

  /// Empty if no node within it has both a name and the hit.
  std::string name_within(const Node& node) {
    holders_.push_back(&node);
    std::string name;
    for (const Node& member : node.members()) {
      if (!member.contains([](const Node& inner) { return inner.name != nullptr; })) continue;
      const Node alone = in_the_world(member);
      const Bounds near = alone.bounds().padded(slack());
      const Vec point = scene_.origin + start_ + direction_ * distance_;
      if (largest(max(near.low - point, point - near.high)) > 0) continue;
      name = name_within(member);
      if (name.empty() && member.name && has_the_hit(alone)) name = *member.name;
      if (!name.empty()) break;
    }
    holders_.pop_back();
    return name;
  }

 private:
  double slack() const { return 3e-4 * distance_; }

  Node in_the_world(Node node) const {
    for (size_t i = holders_.size(); i-- > 0;) node = carried_by(*holders_[i], std::move(node));
    return node;
  }

  /// The ray starts just short of the hit, since a cut may have taken away what lies before it.
  bool has_the_hit(const Node& alone) const try {
    Rays rays;
    rays.add(start_ + direction_ * (distance_ - slack()), direction_, 2 * slack());
    World::of(staged({alone}, state_.camera, scene_.origin), state_.settings.trace, memo_)->intersect(rays);
    return rays.target[0] != no_hit;
  } catch (const InputError&) {  // A cutter alone may reach where a map cannot take it.
    return false;
  }

  const ShotState& state_;
  const LitScene& scene_;
  Memo& memo_;
  Vec start_, direction_;
  double distance_;
  std::vector<const Node*> holders_;
};

}  // namespace

std::optional<Sighting> pick(const Value& scene, const ShotState& state, const WeightedShot& built,
                             const Vec2<double>& at, Memo& memo) {
  const Window pixel{static_cast<int>(at.x * built.settings.width), static_cast<int>(at.y * built.settings.height),
                     1, 1};
  Probe probe;
  probe.trace(built.still, built.settings, pixel, 1, true);
  if (!probe.hit(0)) probe.trace(built.still, built.settings, pixel, 1, false);
  if (!probe.hit(0)) return std::nullopt;

  const uint32_t index = built.still.world->targets()[probe.rays.target[0]].object;
  const Value* node = scene.find("objects")->as_list().at(index);
  const std::string inner = Descent(state, built.still, probe.rays, memo).name_within(state.objects.at(index));
  for (const Value* holder : {node, scene.find("parts")}) {
    const Value* named = holder != nullptr && !inner.empty() ? node_named(*holder, inner) : nullptr;
    if (named == nullptr) continue;
    node = named;
    break;
  }
  const auto text = [&](std::string_view key, const std::string& otherwise) {
    return node->find(key) != nullptr ? node->find(key)->text : otherwise;
  };
  return Sighting{text("name", "objects." + std::to_string(index)), text("type", ""), node->where.text(),
                  built.still.origin + probe.surfaces.position.get(0)};
}

}  // namespace beltrace
