#include "soak/generator.h"

#include <fmt/format.h>

namespace model {
namespace {

/// The distance from a box, given how far a point is beyond each pair of its faces.
double from_corner(Point beyond) {
  const Point outside{std::max(beyond.x, 0.0), std::max(beyond.y, 0.0), std::max(beyond.z, 0.0)};
  return norm(outside) + std::min(std::max({beyond.x, beyond.y, beyond.z}), 0.0);
}

double from_box(Point p, Point half, double round) {
  return from_corner(Point{std::abs(p.x), std::abs(p.y), std::abs(p.z)} - half + Point{round, round, round}) -
         round;
}

Solid leaf(std::string keys, Point half, std::function<double(Point)> distance) {
  return {.keys = std::move(keys),
          .shape = [distance = std::move(distance)](Point p) { return Sample{distance(p)}; },
          .half = half,
          .thinnest = 2 * std::min({half.x, half.y, half.z})};
}

Solid half_space() {
  Solid solid = leaf("type: plane", {0.5, 0.5, 0.5}, [](Point p) { return p.y; });
  solid.thinnest = 0;
  return solid;
}

void place(Solid& solid, Dice& dice, double size, double spread) {
  solid.scale = solid.scale * size;
  if (dice.chance(0.25)) {
    const double most = dice.chance(0.3) ? 3 : 1;
    Point squeeze{1, dice.decades(-most, 0), dice.chance(0.5) ? 1 : dice.decades(-most, 0)};
    for (size_t turn = dice.below(3); turn > 0; --turn) squeeze = {squeeze.y, squeeze.z, squeeze.x};
    solid.scale = solid.scale * squeeze;
  }
  if (dice.chance(0.1)) solid.scale.x = -solid.scale.x;
  if (dice.chance(0.75)) {
    solid.axis = dice.direction();
    solid.angle = dice.between(0, 2 * pi);
  }
  solid.offset = dice.in_cube() * spread;
}

Solid combination(Solid::Kind kind, double smooth) {
  const char* type = kind == Solid::Kind::unite       ? "union"
                     : kind == Solid::Kind::intersect ? "intersection"
                                                      : "difference";
  return {.kind = kind, .keys = fmt::format("type: {}, smooth: {}", type, smooth), .smooth = smooth};
}

Solid large_union(Dice& dice) {
  Solid all = combination(Solid::Kind::unite, 0);
  const size_t which = dice.below(6);
  for (size_t count = 24 + dice.below(20); count > 0; --count)
    place(all.members.emplace_back(random_primitive(dice, which)), dice, dice.between(0.1, 0.5), 0.6);
  return all;
}

/// A ray's steps grow with this, in the members of a body. The body's own scale costs none, so it is exempt.
constexpr double most_unevenness = 2e3;

/// The greatest product of the ratios of the scales, from the solid down to a leaf.
double unevenness(const Solid& solid) {
  double within = 1;
  for (const Solid& member : solid.members) within = std::max(within, unevenness(member));
  const auto [least, most] = std::minmax({std::abs(solid.scale.x), solid.scale.y, solid.scale.z});
  return within * most / least;
}

bool is_empty(Solid solid, Dice& dice) {
  solid.finish();
  for (int i = 0; i < 200; ++i) {
    if (solid.at(solid.point_near(dice)).value < 0) return false;
  }
  return true;
}

Solid random_solid(Dice& dice, int depth, bool in_blend) {
  Solid solid;
  if (depth == 0) {
    solid =
        dice.chance(0.25) ? random_formula(dice, in_blend) : random_primitive(dice, dice.below(primitive_kinds));
  } else if (dice.chance(0.04)) {
    solid = large_union(dice);
  } else {
    const auto kind = dice.chance(0.5)   ? Solid::Kind::unite
                      : dice.chance(0.4) ? Solid::Kind::intersect
                                         : Solid::Kind::subtract;
    solid = combination(kind, dice.chance(0.4) ? dice.decades(-1.7, -0.3) : 0);
    for (size_t count = 2 + dice.below(2); count > 0; --count) {
      const bool cuts = kind != Solid::Kind::unite && !solid.members.empty() && dice.chance(0.15);
      const int below = static_cast<int>(dice.below(static_cast<size_t>(depth)));
      solid.members.push_back(cuts ? half_space() : random_solid(dice, below, in_blend || solid.smooth > 0));
      place(solid.members.back(), dice, dice.between(0.5, 1), 0.3);
    }
    // An empty member would still swell a blend in the model. The renderer leaves it out.
    if (kind == Solid::Kind::intersect && is_empty(solid, dice)) return random_solid(dice, depth, in_blend);
  }
  // A formula in other units has a scale already, which must come before any deformation.
  if (solid.scale.x != 1) {
    Solid inner = std::move(solid);
    solid = combination(Solid::Kind::unite, 0);
    solid.members.push_back(std::move(inner));
  }
  for (int count = 0; count < 2 && dice.chance(0.3); ++count)
    solid.warps.push_back(random_warp(dice, solid, in_blend));
  return solid;
}

}  // namespace

Solid random_primitive(Dice& dice, size_t which) {
  const double a = dice.between(0.4, 0.9);
  const double b = a * dice.decades(dice.chance(0.2) ? -2.5 : -0.8, -0.1);
  const double c = dice.between(0.2, 0.7);
  const double round = dice.chance(0.3) ? std::min(b, c) * 0.5 : 0;
  switch (which) {
    case 0:
      return leaf(fmt::format("type: sphere, radius: {}", a), {a, a, a}, [=](Point p) { return norm(p) - a; });
    case 1:
      return leaf(fmt::format("type: box, size: [{}, {}, {}], round: {}", 2 * c, 2 * b, 2 * a, round), {c, b, a},
                  [=](Point p) {
                    return from_box(p, {c, b, a}, round);
                  });
    case 2:
      return leaf(
          fmt::format("type: cylinder, radius: {}, height: {}, round: {}", c, 2 * b, round), {c, c, b},
          [=](Point p) {
            return from_corner({std::sqrt(p.x * p.x + p.y * p.y) - c + round, std::abs(p.z) - b + round, -1e9}) -
                   round;
          });
    case 3:
      return leaf(fmt::format("type: capsule, radius: {}, height: {}", b / 2, 2 * c), {b / 2, b / 2, c + b / 2},
                  [=](Point p) {
                    return norm(p - Point{0, 0, std::clamp(p.z, -c, c)}) - b / 2;
                  });
    case 4:
      return leaf(fmt::format("type: torus, major: {}, minor: {}", c, b * c), {c + b * c, c + b * c, b * c},
                  [=](Point p) {
                    return norm({std::sqrt(p.x * p.x + p.y * p.y) - c, p.z, 0}) - b * c;
                  });
    case 5:
      return {.keys = fmt::format("type: belt, width: {}, thickness: {}, from: {}, to: {}", c, b / 4, -a, a),
              .shape =
                  [=](Point p) {
                    return Sample{from_box(p, {c / 2, b / 8, a}, 0), p.y < 0 ? 1 : 0};
                  },
              .half = {c / 2, b / 8, a},
              .thinnest = std::min(c, b / 4)};
    case 6:
      return leaf(fmt::format("type: octahedron, radius: {}", a), {a, a, a},
                  [=](Point p) { return (std::abs(p.x) + std::abs(p.y) + std::abs(p.z) - a) / std::sqrt(3); });
    default:
      const double half = a / std::sqrt(3);
      return leaf(fmt::format("type: tetrahedron, radius: {}", a), {half, half, half}, [=](Point p) {
        return (std::max(std::abs(p.x + p.y) - p.z, std::abs(p.x - p.y) + p.z) - half) / std::sqrt(3);
      });
  }
}

Solid random_scene(Dice& dice) {
  Solid solid = random_solid(dice, static_cast<int>(dice.below(4)), false);
  if (unevenness(solid) > most_unevenness) return random_scene(dice);
  const bool carved = dice.chance(0.04);
  if (carved) {  // From the ground, so that it has no bounds.
    Solid ground = combination(Solid::Kind::subtract, 0);
    ground.members = {half_space(), std::move(solid)};
    solid = std::move(ground);
  }
  const double size = dice.decades(-3, 3);
  place(solid, dice, size, dice.chance(0.5) ? size : 0);
  if (!carved && dice.chance(0.08)) solid.scale = {dice.decades(-3, 3), dice.decades(-3, 3), dice.decades(-3, 3)};
  if (norm(solid.offset) > 2 * norm(solid.scale)) solid.offset = {};
  solid.finish();
  return solid;
}

namespace {

/// A map that has an inverse may be followed by any other.
void add_maps(Solid& solid, Dice& dice, double smooth, bool is_cutter) {
  for (bool more = true; more; more = smooth == 0 && solid.warps.size() < 2 && dice.chance(0.15)) {
    Solid so_far = solid;
    so_far.finish();
    double reach = 0;
    for (int i = 0; i < 300; ++i) reach = std::max(reach, norm(so_far.point_near(dice)));
    const Warp map = random_map(dice, 1.2 * reach + 3 * smooth, smooth > 0, is_cutter);
    solid.warps.push_back(map);
    if (!map.text.starts_with("{type: map, inverse") && !is_cutter) break;
  }
  if (smooth == 0 && !is_cutter && dice.chance(0.15)) solid.warps.push_back(random_map(dice, 0, false, false));
}

void deform_further(Solid& solid, Dice& dice) {
  const Warp warp = random_warp(dice, Solid{.kind = Solid::Kind::unite}, true);
  const bool may_be_refused =
      warp.text.find("displace") != std::string::npos || warp.text.find("bend") != std::string::npos;
  if (!may_be_refused) solid.warps.push_back(warp);
}

}  // namespace

Solid random_data_scene(Dice& dice) {
  const bool has_grid = dice.chance(0.5);
  Solid solid = has_grid ? random_grid(dice) : random_mesh(dice);
  // A mesh is a solid only where it is cut or blended.
  for (bool more = !has_grid || dice.chance(0.5); more; more = dice.chance(0.2)) {
    const double smooth =
        solid.fields().empty() && solid.warps.empty() && dice.chance(0.3) ? dice.decades(-1.7, -0.5) : 0;
    const auto kind = smooth > 0 && dice.chance(0.5) ? Solid::Kind::unite
                      : dice.chance(0.4)             ? Solid::Kind::intersect
                                                     : Solid::Kind::subtract;
    Solid other = dice.chance(0.25)                 ? random_mesh(dice)
                  : smooth == 0 && dice.chance(0.2) ? random_grid(dice)
                                                    : random_solid(dice, 0, true);
    Solid both = combination(kind, smooth);
    both.members = dice.chance(0.3) ? std::vector{other, solid} : std::vector{solid, other};
    for (Solid& member : both.members) place(member, dice, dice.between(0.6, 1), 0.3);
    solid = std::move(both);
    if (is_empty(solid, dice)) return random_data_scene(dice);
  }
  if (dice.chance(0.3)) solid.warps.push_back(random_warp(dice, solid, false));
  if (unevenness(solid) > 100) return random_data_scene(dice);
  const double size = dice.decades(-3, 3);
  place(solid, dice, size, dice.chance(0.5) ? size : 0);
  solid.finish();
  return solid;
}

Solid random_mapped_scene(Dice& dice) {
  // From 4 on, the mapped solid is in a union, an intersection or a difference, or it is a cutter.
  const size_t holder = dice.below(8);
  const bool is_cutter = holder == 7;
  const double smooth = holder >= 4 && dice.chance(0.4) ? dice.decades(-1.7, -0.7) : 0;
  Solid solid = random_solid(dice, static_cast<int>(dice.below(2)), smooth > 0);
  if (unevenness(solid) > 30 || is_empty(solid, dice)) return random_mapped_scene(dice);
  add_maps(solid, dice, smooth, is_cutter);
  if (dice.chance(0.15)) deform_further(solid, dice);
  if (holder >= 4) {
    Solid other =
        dice.chance(0.2) ? random_formula(dice, true) : random_primitive(dice, dice.below(primitive_kinds));
    if (holder == 4 && smooth == 0 && dice.chance(0.5)) other.warps.push_back(random_map(dice, 0, false, false));
    for (Solid* member : {&solid, &other}) place(*member, dice, dice.between(0.5, 1), 0.3);
    Solid both = combination(holder == 4   ? Solid::Kind::unite
                             : holder == 5 ? Solid::Kind::intersect
                                           : Solid::Kind::subtract,
                             smooth);
    both.members = is_cutter ? std::vector{other, solid} : std::vector{solid, other};
    solid = std::move(both);
    if (dice.chance(0.2)) deform_further(solid, dice);
  }
  if (unevenness(solid) > 100) return random_mapped_scene(dice);
  const double size = dice.decades(-3, 3);
  place(solid, dice, size, dice.chance(0.5) ? size : 0);
  solid.finish();
  return solid;
}

}  // namespace model
