#include "field/quicken.h"

#include <algorithm>

namespace beltrace {
namespace {

using namespace instruction;

/// Turns by right angles come out this exact, and floats show nothing of it.
constexpr double negligible = 1e-12;
/// Twins are looked for among so many leaves that follow, so that a long union costs linear time.
constexpr size_t farthest_twin = 32;

/// The points whose `across` · p is within `half` of `middle`. A box is three of them.
struct Slab {
  Vec across;
  double middle, half;
};

/// In one order and with one sign, however the box is turned on itself.
std::optional<QuickBox> as_box(const Instruction& instruction) {
  const auto* leaf = std::get_if<Leaf>(&instruction);
  if (leaf == nullptr) return std::nullopt;
  const auto& [shape, sizes] = leaf->solid;
  if (!std::holds_alternative<Box>(shape) && !std::holds_alternative<Belt>(shape)) return std::nullopt;

  constexpr Vec askew{0.9, 0.37, 0.11};
  std::array<Slab, 3> slabs;
  for (int i = 0; i < 3; ++i) {
    const double flip = sign(dot(leaf->to_local.rows[i], askew));
    slabs[i] = {leaf->to_local.rows[i] * flip, -leaf->to_local.offset[i] * flip, sizes[i]};
  }
  std::ranges::sort(slabs, {}, [&](const Slab& slab) { return -dot(slab.across, askew); });
  QuickBox box{.to_axes = {}, .centre = {}, .sizes = sizes, .unite = leaf->unite};
  for (int i = 0; i < 3; ++i) {
    box.turned = box.turned || length(slabs[i].across - box.to_axes.rows[i]) > negligible;
    box.to_axes.rows[i] = slabs[i].across;
    box.centre[i] = slabs[i].middle;
    box.sizes[i] = slabs[i].half;
  }
  return box;
}

/// Whether they are alike, and lie either side of the origin along one of their axes.
bool are_twins(const QuickBox& a, const QuickBox& b) {
  const double reach = largest(abs(a.centre));
  bool alike = length(a.centre + b.centre) <= negligible * reach &&
               dot(abs(a.centre), splat(1.0)) <= reach * (1 + negligible);
  for (int i = 0; i < 3; ++i) alike = alike && length(a.to_axes.rows[i] - b.to_axes.rows[i]) <= negligible;
  for (size_t i = 0; i < 4; ++i) alike = alike && abs(a.sizes[i] - b.sizes[i]) <= negligible * a.sizes[i];
  return alike;
}

bool unites(const Instruction& instruction) {
  const auto* leaf = std::get_if<Leaf>(&instruction);
  return leaf != nullptr && leaf->unite;
}

}  // namespace

std::vector<Instruction> quicken(const std::vector<Instruction>& code) {
  std::vector<std::optional<QuickBox>> boxes(code.size());
  std::ranges::transform(code, boxes.begin(), as_box);
  std::vector<bool> merged(code.size());
  for (size_t i = 0; i < code.size(); ++i) {
    std::optional<QuickBox>& box = boxes[i];
    if (!box) continue;
    for (size_t j = i + 1; j < std::min(code.size(), i + farthest_twin) && unites(code[j]) && !box->mirrored; ++j) {
      if (!boxes[j] || !are_twins(*box, *boxes[j])) continue;
      merged[j] = box->mirrored = true;
      box->centre = abs(box->centre);
      boxes[j].reset();
    }
    if (!box->mirrored && (box->turned || !std::get<Leaf>(code[i]).moved)) box.reset();
  }
  std::vector<Instruction> quick;
  if (std::ranges::none_of(boxes, &std::optional<QuickBox>::has_value)) return quick;
  for (size_t i = 0; i < code.size(); ++i) {
    if (!merged[i]) quick.push_back(boxes[i] ? Instruction(*boxes[i]) : code[i]);
  }
  return quick;
}

}  // namespace beltrace
