// Maps, flows and curves to follow, whose preimages are known in closed form.
#include <fmt/format.h>

#include <complex>

#include "soak/generator.h"

namespace model {
namespace {

using Sources = std::vector<Source>;

/// Shears, each by the coordinates before it.
Warp waves(Dice& dice, double cut) {
  const double a = dice.between(-0.4, 0.4), b = dice.between(-0.4, 0.4), k = dice.between(1, 7);
  const double mirror = dice.chance(0.3) ? -1 : 1;
  const auto undo = [=](Point p) {
    const double y = p.y - a * std::sin(k * p.x);
    return Point{p.x, y, mirror * (p.z - b * std::abs(p.x + y))};
  };
  const auto apply = [=](Point p) {
    return Point{p.x, p.y + a * std::sin(k * p.x), mirror * p.z + b * std::abs(p.x + p.y)};
  };
  if (cut == 0)
    return {fmt::format("{{type: map, y: y + {}*sin({}*x), z: {}*z + {}*abs(x + y)}}", a, k, mirror, b), undo,
            apply};
  return {fmt::format("{{type: map, inverse: true, radius: {4}, y: y - {0}*sin({1}*x), "
                      "z: {2}*(z - {3}*abs(x + y - {0}*sin({1}*x)))}}",
                      a, k, mirror, b, cut),
          {},
          apply,
          [=](Point p) {
            return Sources{{undo(p), norm(p) - cut}};
          }};
}

/// Whitney's fold, whose two sheets are slid apart.
Warp fold(Dice& dice) {
  const double a = dice.between(0.7, 3), b = dice.between(-1, 1), c = dice.between(-1, 1);
  return {fmt::format("{{type: map, x: {}*x^2 + {}*x + y*z, y: y + {}*x}}", a, b, c),
          {},
          [=](Point p) {
            return Point{a * p.x * p.x + b * p.x + p.y * p.z, p.y + c * p.x, p.z};
          },
          [=](Point p) {
            const double slope = b - c * p.z, discriminant = slope * slope + 4 * a * (p.x - p.y * p.z);
            Sources all;
            for (const double side : {-1, 1}) {
              const double x = (side * std::sqrt(std::max(discriminant, 0.0)) - slope) / (2 * a);
              all.push_back({{x, p.y - c * x, p.z}, -discriminant / (4 * a)});
            }
            return all;
          },
          3};
}

/// Whitney's cusp: x³ + kxy.
Warp cusp(Dice& dice) {
  const double k = dice.between(0.5, 2);
  return {fmt::format("{{type: map, x: x^3 + {}*x*y}}", k),
          {},
          [=](Point p) {
            return Point{p.x * p.x * p.x + k * p.x * p.y, p.y, p.z};
          },
          [=](Point p) {
            // The root that is farthest from 0 is always real. The other two are those of what is left.
            double x = std::copysign(std::cbrt(std::abs(p.x)) + std::sqrt(std::abs(k * p.y)) + 1e-30, p.x);
            for (int i = 0; i < 60; ++i) {
              const double step = (x * x * x + k * p.y * x - p.x) / (3 * x * x + k * p.y);
              if (x -= step; !(std::abs(step) > 1e-15 * std::abs(x))) break;
            }
            const double discriminant = -3 * x * x - 4 * k * p.y, root = std::sqrt(std::max(discriminant, 0.0));
            return Sources{{{x, p.y, p.z}},
                           {{(root - x) / 2, p.y, p.z}, -discriminant},
                           {{(-root - x) / 2, p.y, p.z}, -discriminant}};
          },
          3};
}

/// It covers space twice, and is singular along a line.
Warp squaring(Dice& dice) {
  const double c = dice.between(-0.4, 0.4);
  const bool polar = dice.chance(0.5);
  return {polar ? fmt::format("{{type: map, x: '((x + {0})^2 + y^2)*cos(2*atan2(y, x + {0}))', "
                              "y: '((x + {0})^2 + y^2)*sin(2*atan2(y, x + {0}))'}}",
                              c)
                : fmt::format("{{type: map, x: (x + {0})^2 - y^2, y: 2*(x + {0})*y}}", c),
          {},
          [=](Point p) {
            return Point{(p.x + c) * (p.x + c) - p.y * p.y, 2 * (p.x + c) * p.y, p.z};
          },
          [=](Point p) {
            const std::complex<double> root = std::sqrt(std::complex(p.x, p.y));
            return Sources{{{root.real() - c, root.imag(), p.z}}, {{-root.real() - c, -root.imag(), p.z}}};
          },
          3};
}

/// The z axis round a circle, more than once if the solid is long enough, and through its centre if it is wide
/// enough.
Warp ring(Dice& dice, double reach) {
  const double radius = dice.between(0.15, 1);
  const bool follows = dice.chance(0.5);
  const int laps = static_cast<int>(reach / (pi * radius)) + 2;
  return {follows ? fmt::format("{{type: follow, frame: frenet, path: {{type: formula, x: {0}*cos(t + 0.3*sin(t)), "
                                "y: {0}*sin(t + 0.3*sin(t)), to: 2*pi}}}}",
                                radius)
                  : fmt::format("{{type: map, x: ({0} - x)*cos(z/{0}), y: ({0} - x)*sin(z/{0}), z: y}}", radius),
          {},
          [=](Point p) {
            return Point{(radius - p.x) * std::cos(p.z / radius), (radius - p.x) * std::sin(p.z / radius), p.y};
          },
          [=](Point p) {
            Sources all;
            for (int half_laps = -laps; half_laps <= laps; ++half_laps) {
              const double across = std::hypot(p.x, p.y) * (half_laps % 2 == 0 ? 1 : -1);
              all.push_back({{radius - across, p.z, radius * (std::atan2(p.y, p.x) + pi * half_laps)}});
            }
            return all;
          },
          3};
}

Warp inversion(Dice& dice, double reach) {
  const Point c = dice.direction() * (reach * dice.between(1, 1.5));
  const double power = inner(c, c);
  const auto invert = [=](Point p) { return c + (p - c) * (power / inner(p - c, p - c)); };
  const std::string scale = fmt::format("{}/((x - {})^2 + (y - {})^2 + (z - {})^2)", power, c.x, c.y, c.z);
  return {fmt::format("{{type: map, x: {0} + (x - {0})*{3}, y: {1} + (y - {1})*{3}, z: {2} + (z - {2})*{3}}}", c.x,
                      c.y, c.z, scale),
          invert,
          invert,
          {},
          8};
}

/// A whirl about z that speeds up, with a lift that depends on the distance from the axis.
Warp whirl(Dice& dice) {
  const double t = dice.between(-2, 2), rate = dice.between(0.3, 1.5), lift = dice.between(-0.3, 0.3);
  const auto moved = [=](Point p, double way) {
    const double r2 = p.x * p.x + p.y * p.y;
    return turned(p, {0, 0, 1}, way * rate * (t + t * t / 2) / (1 + r2)) +
           Point{0, 0, way * lift * t * std::cos(r2)};
  };
  return {fmt::format("{{type: flow, t: {0}, x: -{1}*y*(1 + t)/(1 + x^2 + y^2), y: {1}*x*(1 + t)/(1 + x^2 + y^2), "
                      "z: {2}*cos(x^2 + y^2)}}",
                      t, rate, lift),
          [=](Point p) { return moved(p, -1); },
          [=](Point p) { return moved(p, 1); },
          {},
          1,
          true};
}

}  // namespace

Warp random_map(Dice& dice, double reach, bool in_blend, bool has_inverse) {
  if (reach == 0) return dice.chance(0.5) ? fold(dice) : waves(dice, 0);
  switch (dice.below(has_inverse ? 2 : in_blend ? 3 : 10)) {
    case 0: return whirl(dice);
    case 1: return waves(dice, reach * dice.between(0.5, 1.5));
    case 2: return waves(dice, 0);
    case 3: return inversion(dice, reach);
    case 4: return cusp(dice);
    case 5: return squaring(dice);
    case 6:
    case 7: return ring(dice, 2 * reach);
    default: return fold(dice);
  }
}

}  // namespace model
