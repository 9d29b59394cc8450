// Every deformation, from its description in the manual.
#include <fmt/format.h>

#include "soak/generator.h"

namespace model {
namespace {

constexpr Point x_way{1, 0, 0};
constexpr Point z_way{0, 0, 1};

Warp shells(Dice& dice) {
  const double inner_radius = dice.between(0.05, 0.6);
  const double outer_radius = dice.between(0.8, 1.2);
  const auto gentle = [=](double w) {  // The integral of its slope, by thirds.
    const double u = std::log(1 - w * (1 - inner_radius / outer_radius)) / std::log(inner_radius / outer_radius);
    const auto ramp = [](double x) { return 13.5 * x * x * x * (1 - 1.5 * x); };
    return u < 1.0 / 3 ? ramp(u) : u > 2.0 / 3 ? 1 - ramp(1 - u) : 1.5 * u - 0.25;
  };
  const auto profile = std::array<std::pair<const char*, std::function<double(double)>>, 4>{{
      {"linear", [](double w) { return w; }},
      {"smooth", [](double w) { return w * w * (3 - 2 * w); }},
      {"gentle", gentle},
      {"sin(pi*w/2)", [](double w) { return std::sin(pi * w / 2); }},
  }}[dice.below(4)];
  const double s = dice.between(-1, 1);
  const double t = dice.between(0, 1);
  const Point tipped{std::sin(pi * t), 0, std::cos(pi * t)};
  struct Turns {
    std::string text;
    Point first_axis;
    double first_angle;
    Point second_axis;
    double second_angle;
  };
  const Turns turns = std::array<Turns, 4>{{
      {fmt::format("belt_trick, t: {}", t), z_way, 0, tipped, 2 * pi},
      {fmt::format("unfurl, s: {}, t: {}", s, t), z_way, 2 * pi * s, tipped, 2 * pi},
      {fmt::format("spin, angle: {}", 720 * t), x_way, -pi, {std::cos(2 * pi * t), std::sin(2 * pi * t), 0}, pi},
      {fmt::format("shells, path: [{{axis: x, angle: {}*w}}, {{axis: z, angle: {}*w}}]", 180 * s, 360 * t), x_way,
       pi * s, z_way, 2 * pi * t},
  }}[dice.below(4)];
  const auto depth = [=](Point p) {
    const double w = std::clamp((outer_radius - norm(p)) / (outer_radius - inner_radius), 0.0, 1.0);
    return profile.second(w);
  };
  return {fmt::format("{{type: {}, inner_radius: {}, outer_radius: {}, profile: {}}}", turns.text, inner_radius,
                      outer_radius, profile.first),
          [=](Point p) {
            const double w = depth(p);
            return turned(turned(p, turns.second_axis, -w * turns.second_angle), turns.first_axis,
                          -w * turns.first_angle);
          },
          [=](Point p) {
            const double w = depth(p);
            return turned(turned(p, turns.first_axis, w * turns.first_angle), turns.second_axis,
                          w * turns.second_angle);
          }};
}

Warp twist(Dice& dice) {
  const double rate = dice.between(-6, 6);
  return {fmt::format("{{type: twist, rate: {}}}", rate * 180 / pi),
          [=](Point p) { return turned(p, z_way, -rate * p.z); },
          [=](Point p) { return turned(p, z_way, rate * p.z); }};
}

/// Between `from` and `to`, the plane at z is turned by rate · z about a line through (0, 1 / rate, 0).
Warp bend(Dice& dice, double room) {
  const double rate = dice.between(0.2, 0.85) / room * (dice.chance(0.5) ? 1 : -1);
  const double from = dice.between(-0.9, 0);
  const double to = dice.between(0.1, 0.9);
  const Point centre{0, 1 / rate, 0};
  return {fmt::format("{{type: bend, rate: {}, from: {}, to: {}}}", rate * 180 / pi, from, to),
          [=](Point p) {
            const double middle = (from + to) / 2;
            const double past_middle =
                std::remainder(std::atan2(p.z * rate, 1 - p.y * rate) - rate * middle, 2 * pi);
            const double z = std::clamp(middle + past_middle / rate, from, to);
            return turned(p - centre, x_way, rate * z) + centre + z_way * z;
          },
          [=](Point p) {
            const double z = std::clamp(p.z, from, to);
            return turned(p - z_way * z - centre, x_way, -rate * z) + centre;
          }};
}

/// Past the solid's ends the scale holds still.
Warp taper(Dice& dice, double end) {
  const double rate = dice.between(-0.85, 0.85) / end;
  const auto scale = [=](Point p) {
    const double s = 1 + rate * std::clamp(p.z, -end, end);
    return Point{s, s, 1};
  };
  return {fmt::format("{{type: taper, rate: {}}}", rate), [=](Point p) { return p / scale(p); },
          [=](Point p) { return p * scale(p); }};
}

/// With `fat`, the solid is large enough for ripples that are steep enough to fold it.
Warp displace(Dice& dice, bool fat) {
  const double k = dice.between(8, 25);
  const double height = dice.between(0.2, fat ? 3 : 0.55) / k;
  const bool radial = dice.chance(0.6);
  const bool lobed = radial && fat && dice.chance(0.3);
  const Point way = dice.direction();
  const auto h = [=](Point p) {
    return height * (lobed ? p.z / norm(p) : std::sin(k * p.x) * std::cos(k * p.y) * std::cos(k * p.z + 1));
  };
  const std::string by = lobed ? "z/r" : fmt::format("sin({0}*x)*cos({0}*y)*cos({0}*z + 1)", k);
  const std::string along = radial ? "radial" : fmt::format("[{}, {}, {}]", way.x, way.y, way.z);
  return {fmt::format("{{type: displace, by: {}*{}, along: {}}}", height, by, along),
          [=](Point p) { return radial ? p * std::max(1 - h(p) / norm(p), 1e-4) : p - way * h(p); },
          [=](Point p) {
            Point q = p;
            for (int i = 0; i < 6; ++i) q = p + (radial ? unit(p) : way) * h(q);
            return q;
          }};
}

}  // namespace

Warp random_warp(Dice& dice, const Solid& solid, bool in_blend) {
  constexpr double any_reach = 3;
  const bool plain = solid.kind == Solid::Kind::leaf && solid.warps.empty();
  switch (dice.below(6)) {
    case 0: return twist(dice);
    case 1: return bend(dice, plain ? std::max(solid.half.y, 0.35) : 2);
    case 2: return plain || !in_blend ? taper(dice, plain ? solid.half.z : any_reach) : twist(dice);
    case 3: return displace(dice, plain && solid.thinnest > 0.8);
    default: return shells(dice);
  }
}

}  // namespace model
