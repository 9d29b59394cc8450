#include "soak/solid.h"

#include <fmt/format.h>

#include <span>

namespace model {
namespace {

std::string text_of(Point p) { return fmt::format("[{}, {}, {}]", p.x, p.y, p.z); }

/// A value is divided by the most that the way to its space stretches. A deformation or a blend starts afresh.
void prepare(Solid& solid, const Matrix& to_parent_space, int& paints) {
  const auto columns = [](const auto& map) { return Matrix{map({1, 0, 0}), map({0, 1, 0}), map({0, 0, 1})}; };
  solid.to_own = columns([&](Point p) { return turned(p, solid.axis, -solid.angle) / solid.scale; });
  solid.to_parent = columns([&](Point p) { return turned(p * solid.scale, solid.axis, solid.angle); });
  const Matrix way = solid.to_own * to_parent_space;
  const bool afresh = solid.kind == Solid::Kind::leaf || solid.smooth > 0 || !solid.warps.empty();
  solid.value_scale = afresh ? 1 / way.greatest_stretch() : 1;
  solid.first_paint = paints;
  if (solid.kind == Solid::Kind::leaf) paints += 2;
  for (Solid& member : solid.members) prepare(member, afresh ? Matrix() : way, paints);
}

/// Returns how far the solid reaches in its parent's space.
double measure(const Solid& solid, const Matrix& from_world, const Matrix& to_world, bool splits,
               Solid::Measures& found) {
  const Matrix inward = solid.to_own * from_world;
  const Matrix outward = to_world * solid.to_parent;
  double reach = norm(solid.half);
  if (solid.kind == Solid::Kind::leaf) {
    const double thickness = solid.thinnest > 0 ? solid.thinnest / inward.greatest_stretch() : 1e300;
    for (auto* list : {&found.thickness, &found.thinnest}) list->insert(list->end(), 2, thickness);
  }
  splits = splits && solid.kind == Solid::Kind::unite && solid.smooth == 0 && solid.warps.empty();
  for (const Solid& member : solid.members)
    reach = std::max(reach, measure(member, inward, outward, splits, found));
  const auto own = std::span(found.thinnest).subspan(static_cast<size_t>(solid.first_paint));
  if (!splits) std::ranges::fill(own, std::ranges::min(own));
  for (const Warp& warp : solid.warps) {
    for (double& thinnest : own) thinnest = warp.is_approximate ? 1e300 : thinnest * warp.thickens;
    reach *= warp.thickens;
  }
  const double in_parent = reach * solid.to_parent.greatest_stretch() + norm(solid.offset);
  found.coarsest =
      std::max({found.coarsest, reach * outward.greatest_stretch(), in_parent * to_world.greatest_stretch()});
  return in_parent;
}

}  // namespace

void Solid::finish() {
  int paints = 0;
  prepare(*this, {}, paints);
}

std::string Solid::yaml(bool glass) const {
  std::string text = "{" + keys;
  const auto add_list = [&](const char* key, const auto& items, const auto& text_of_item) {
    for (size_t i = 0; i < items.size(); ++i)
      text += (i == 0 ? fmt::format(", {}: [", key) : ",\n  ") + text_of_item(items[i]);
    if (!items.empty()) text += "]";
  };
  for (int side = 0; side < 2 && kind == Kind::leaf; ++side) {
    text += fmt::format(", {}: {{type: {}, color: [{}, 0.5, 0.5]}}", side == 0 ? "material" : "back",
                        glass ? "glass" : "diffuse", (first_paint + side) / paint_scale);
  }
  add_list("deform", warps, [](const Warp& warp) { return warp.text; });
  text += fmt::format(", scale: {}, rotate: {{axis: {}, angle: {}}}, translate: {}", text_of(scale), text_of(axis),
                      angle * 180 / pi, text_of(offset));
  add_list("of", members, [&](const Solid& member) { return member.yaml(glass); });
  return text + "}";
}

std::string Solid::fields() const {
  std::string all = field;
  for (const Solid& member : members) all += member.fields();
  return all;
}

Sample Solid::at(Point p, size_t sheet) const {
  Sample result = warped(to_own(p - offset), warps.size(), sheet);
  result.value *= value_scale;
  return result;
}

Sample Solid::warped(Point p, size_t count, size_t sheet) const {
  for (; count > 0 && !warps[count - 1].sources; --count) p = warps[count - 1].undo(p);
  if (count > 0) {
    Sample least{1e300, first_paint};
    std::vector<Source> sources = warps[count - 1].sources(p);
    const size_t choices = sources.size();
    if (sheet > 0) sources = {sources[(sheet - 1) % choices]};
    for (const auto& [point, barrier] : sources) {
      const auto [value, paint, is_fold] = warped(point, count - 1, sheet > 0 ? (sheet - 1) / choices + 1 : 0);
      if (std::max(value, barrier) < least.value)
        least = {std::max(value, barrier), paint, is_fold || (choices > 1 && barrier > value)};
    }
    return least;
  }
  Sample result = kind == Kind::leaf ? shape(p) : members[0].at(p, sheet);
  if (kind == Kind::leaf) result.paint += first_paint;
  const double flip = kind == Kind::unite ? 1 : -1;
  for (size_t i = 1; i < members.size(); ++i) {
    const Sample next = members[i].at(p, sheet);
    const double a = flip * result.value;
    const double b = kind == Kind::intersect ? -next.value : next.value;
    const double overlap = std::max(smooth - std::abs(a - b), 0.0);
    const double fillet = overlap > 0 ? overlap * overlap / (4 * smooth) : 0;
    result = {flip * (std::min(a, b) - fillet), b < a ? next.paint : result.paint,
              b < a ? next.is_fold : result.is_fold};
  }
  return result;
}

size_t Solid::sheets() const {
  size_t count = 1;
  for (const Solid& member : members) count = std::max(count, member.sheets());
  for (const Warp& warp : warps) count *= warp.sources ? warp.sources({1, 1, 1}).size() : 1;
  return count;
}

Point Solid::point_near(Dice& dice) const {
  Point p = kind == Kind::leaf ? dice.in_cube() * half * 1.2 : members[dice.below(members.size())].point_near(dice);
  if (smooth > 0 && dice.chance(0.3)) p = p + dice.in_ball() * smooth;
  for (const Warp& warp : warps) p = warp.apply(p);
  return to_parent(p) + offset;
}

Solid::Measures Solid::measures(bool glass) const {
  Measures found;
  measure(*this, {}, {}, !glass, found);
  return found;
}

}  // namespace model
