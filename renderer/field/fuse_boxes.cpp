#include "field/program.h"

#include <algorithm>

namespace beltrace {
namespace {

using namespace instruction;

/// Turns by right angles come out this exact, and floats show nothing of it.
constexpr double negligible = 1e-12;
/// Twins and partners are looked for among so many leaves that follow, so that a long union costs linear time.
constexpr size_t farthest_twin = 32;

/// The points whose `across` · p is within `half` of `middle`. A box is three of them.
struct Slab {
  Vec across;
  double middle, half;
};

/// A box in its own axes: in one order and with one sign, however it is turned on itself.
struct AlignedBox {
  Transform to_axes;
  bool turned = false;
  bool mirrored = false;
  Vec centre;
  Sizes<double> sizes{};
};

std::optional<AlignedBox> as_box(const Instruction& instruction) {
  const auto* leaf = std::get_if<Leaf>(&instruction);
  if (leaf == nullptr || !leaf->solid.traits().is_box) return std::nullopt;
  const Sizes<double>& sizes = leaf->solid.sizes;

  constexpr Vec askew{0.9, 0.37, 0.11};
  std::array<Slab, 3> slabs;
  for (int i = 0; i < 3; ++i) {
    const double flip = sign(dot(leaf->to_local.rows[i], askew));
    slabs[i] = {leaf->to_local.rows[i] * flip, -leaf->to_local.offset[i] * flip, sizes[i]};
  }
  std::ranges::sort(slabs, {}, [&](const Slab& slab) { return -dot(slab.across, askew); });
  AlignedBox box{.to_axes = {}, .centre = {}, .sizes = sizes};
  for (int i = 0; i < 3; ++i) {
    box.turned = box.turned || length(slabs[i].across - box.to_axes.rows[i]) > negligible;
    box.to_axes.rows[i] = slabs[i].across;
    box.centre[i] = slabs[i].middle;
    box.sizes[i] = slabs[i].half;
  }
  box.mirrored = box.centre == Vec{};
  return box;
}

bool have_same_axes(const Transform& a, const Transform& b) {
  return length(a.rows.x - b.rows.x) + length(a.rows.y - b.rows.y) + length(a.rows.z - b.rows.z) <= 3 * negligible;
}

/// Whether they are alike, and lie either side of the origin along one of their axes.
bool are_twins(const AlignedBox& a, const AlignedBox& b) {
  const double reach = largest(abs(a.centre));
  bool alike = length(a.centre + b.centre) <= negligible * reach &&
               dot(abs(a.centre), splat(1.0)) <= reach * (1 + negligible) && have_same_axes(a.to_axes, b.to_axes);
  for (size_t i = 0; i < 4; ++i) alike = alike && abs(a.sizes[i] - b.sizes[i]) <= negligible * a.sizes[i];
  return alike;
}

bool unites(const Instruction& instruction) {
  const auto* leaf = std::get_if<Leaf>(&instruction);
  return leaf != nullptr && leaf->unite;
}

/// Adds it to Boxes that it suits, if the union at the end of the code has any.
bool join(std::vector<Instruction>& code, const AlignedBox& box, const Boxes::Member& member) {
  for (size_t back = 1; back <= std::min(code.size(), farthest_twin); ++back) {
    Instruction& earlier = code[code.size() - back];
    auto* boxes = std::get_if<Boxes>(&earlier);
    if (boxes != nullptr && boxes->mirrored == box.mirrored && have_same_axes(boxes->to_axes, box.to_axes) &&
        abs(boxes->round - box.sizes[3]) <= negligible * boxes->round) {
      boxes->members.push_back(member);
      return true;
    }
    if (!(boxes != nullptr ? boxes->unite : unites(earlier))) break;
  }
  return false;
}

}  // namespace

std::vector<Instruction> fuse_boxes(const std::vector<Instruction>& code) {
  std::vector<std::optional<AlignedBox>> boxes(code.size());
  std::ranges::transform(code, boxes.begin(), as_box);
  std::vector<bool> merged(code.size());
  std::vector<Instruction> fused;
  bool is_quicker = false;
  for (size_t i = 0; i < code.size(); ++i) {
    if (merged[i]) continue;
    std::optional<AlignedBox>& box = boxes[i];
    const size_t end = std::min(code.size(), i + farthest_twin);
    for (size_t j = i + 1; box && !box->mirrored && j < end && unites(code[j]); ++j) {
      if (merged[j] || !boxes[j] || !are_twins(*box, *boxes[j])) continue;
      merged[j] = box->mirrored = true;
      box->centre = abs(box->centre);
    }
    if (!box || (box->turned && !box->mirrored)) {
      fused.push_back(code[i]);
      continue;
    }
    is_quicker = true;
    const auto& [x, y, z, round] = box->sizes;
    const Boxes::Member member{box->centre, {x, y, z}};
    if (!unites(code[i]) || !join(fused, *box, member))
      fused.emplace_back(Boxes{box->to_axes, box->turned, box->mirrored, round, {member}, unites(code[i])});
  }
  return is_quicker ? fused : std::vector<Instruction>();
}

}  // namespace beltrace
