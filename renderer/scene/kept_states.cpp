#include "scene/kept_states.h"

#include "mesh/mesh.h"

namespace beltrace {
namespace {

constexpr size_t most_bytes = size_t{8} << 20U;

}  // namespace

// Roughly. A deformation or a formula counts as one with a large table. A mesh that the shot starts with and that
// others hold costs nothing; but a later one will be ours alone once its memo has moved on.
size_t KeptStates::bytes_in(const Node& node, bool starts_shot) {
  constexpr size_t table = size_t{16} << 10U;
  constexpr size_t triangle = 48;
  size_t bytes = sizeof(Node) + table * node.deformations.size();
  if (std::holds_alternative<std::shared_ptr<const Formula>>(node.content)) bytes += table;
  const auto* shape = std::get_if<MeshShape>(&node.content);
  if (shape != nullptr && meshes_.insert(shape->mesh.get()).second &&
      (!starts_shot || shape->mesh.use_count() == 1))
    bytes += triangle * shape->mesh->triangles.size();
  for (const Node& member : node.members()) bytes += bytes_in(member, starts_shot);
  return bytes;
}

void KeptStates::add(size_t shot, double time, ShotState state) {
  if (bytes_ >= most_bytes) return;
  const auto next = states_.lower_bound({shot, -infinity});
  const bool starts_shot = next == states_.end() || next->first.first != shot;
  bytes_ += sizeof(ShotState) + state.materials.size() * sizeof(Material) + state.labels.size() * sizeof(Label);
  for (const Node& object : state.objects) bytes_ += bytes_in(object, starts_shot);
  const std::pair key{shot, state.moves ? time : 0};
  states_.emplace(key, Kept{std::move(state)});
}

void KeptStates::add_again(size_t shot, double time) {
  if (const auto found = find(shot, time); found != states_.end()) ++found->second.takers;
}

std::optional<ShotState> KeptStates::take(size_t shot, double time, const Overrides& overrides) {
  const auto found = find(shot, time);
  if (found == states_.end() || overrides != overrides_) return std::nullopt;
  if (--found->second.takers > 0) return found->second.state;
  return std::move(states_.extract(found).mapped().state);
}

KeptStates::States::iterator KeptStates::find(size_t shot, double time) {
  const auto start = states_.find({shot, 0});
  return start != states_.end() && !start->second.state.moves ? start : states_.find({shot, time});
}

}  // namespace beltrace
