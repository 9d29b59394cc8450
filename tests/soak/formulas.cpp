// Steep formulas, each as a user would write it and in a form that doubles can hold.
#include <fmt/format.h>

#include "soak/generator.h"

namespace model {
namespace {

/// f and its gradient, both times any positive number.
struct Jet {
  double f;
  Point gradient;
};

struct Family {
  std::string text;
  std::function<Jet(Point)> jet;
  double unit = 1;  ///< The size of the solid.
  bool may_be_sheet = false;
};

std::string squared_distance_from(Point c) {
  return fmt::format("((x - {})^2 + (y - {})^2 + (z - {})^2)", c.x, c.y, c.z);
}

Family rounded_cube(Dice& dice) {
  const int n = std::array{2, 4, 8, 14, 24, 50, 200, 1000}[dice.below(8)];
  const double unit = std::array{1.0, 1.0, 50.0, 1e-3, 1e4}[dice.below(5)];
  const double a = unit * dice.between(0.1, 0.8);
  return {fmt::format("x^{0} + y^{0} + z^{0} - {1}^{0}", n, a),
          [=](Point p) {
            const double most = std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z), a});
            const Point q = p * (1 / most);
            const Point odd{std::pow(q.x, n - 1), std::pow(q.y, n - 1), std::pow(q.z, n - 1)};
            return Jet{inner(odd, q) - std::pow(a / most, n), odd * (n / most)};
          },
          unit, n <= 8};
}

Family ramp(Dice& dice) {
  const double k = dice.decades(0.5, 4);
  return {
      fmt::format("y - ln(1 + exp({0}*x))/{0}", k),
      [=](Point p) {
        const double small = std::exp(-k * std::abs(p.x));
        return Jet{p.y - std::max(p.x, 0.0) - std::log1p(small) / k, {-(p.x > 0 ? 1 : small) / (1 + small), 1, 0}};
      },
      1, true};
}

Family exponential_blend(Dice& dice) {
  const double k = dice.decades(0.7, 3.5);
  const Point a = dice.in_ball() * 0.5;
  const Point b = dice.in_ball() * 0.5;
  return {
      fmt::format("-ln(exp(-{0}*(sqrt{1} - 0.4)) + exp(-{0}*(sqrt{2} - 0.4)))/{0}", k, squared_distance_from(a),
                  squared_distance_from(b)),
      [=](Point p) {
        const bool first = norm(p - a) < norm(p - b);
        const Point near = p - (first ? a : b);
        const Point far = p - (first ? b : a);
        const double small = std::exp(-k * (norm(far) - norm(near)));
        return Jet{norm(near) - 0.4 - std::log1p(small) / k, (unit(near) + unit(far) * small) * (1 / (1 + small))};
      }};
}

Family metaballs(Dice& dice) {
  const double k = dice.decades(0.6, 3);
  const double level = dice.chance(0.5) ? 0.3 : std::exp(-k * 0.1);
  const std::array centres{dice.in_ball() * 0.6, dice.in_ball() * 0.6, dice.in_ball() * 0.6};
  std::string text = fmt::format("{}", level);
  for (const Point& c : centres) text += fmt::format(" - exp(-{}*{})", k, squared_distance_from(c));
  return {text, [=](Point p) {
            Jet jet{1, {}};
            for (const Point& c : centres) {
              const double bump = std::exp(-k * inner(p - c, p - c)) / level;
              jet = {jet.f - bump, jet.gradient + (p - c) * (2 * k * bump)};
            }
            return jet;
          }};
}

Family gyroid(Dice& dice) {
  const double k = dice.between(2, 7);
  return {
      fmt::format("{0}(sin({1}x)cos({1}y) + sin({1}y)cos({1}z) + sin({1}z)cos({1}x))", dice.decades(-60, 60), k),
      [=](Point p) {
        const Point s{std::sin(k * p.x), std::sin(k * p.y), std::sin(k * p.z)};
        const Point c{std::cos(k * p.x), std::cos(k * p.y), std::cos(k * p.z)};
        return Jet{s.x * c.y + s.y * c.z + s.z * c.x,
                   Point{c.x * c.y - s.z * s.x, c.y * c.z - s.x * s.y, c.z * c.x - s.y * s.z} * k};
      },
      1, true};
}

Family product_of_spheres(Dice& dice) {
  const double unit = std::array{1.0, 100.0, 0.01}[dice.below(3)];
  const double radius = 0.2 * unit;
  std::vector<Point> centres(4 + dice.below(12));
  std::string text = "1";
  for (Point& c : centres)
    text += fmt::format("*({} - {})", squared_distance_from(c = dice.in_ball() * unit), radius * radius);
  return {text,
          [=](Point p) {
            Jet jet{1, {}};
            for (const Point& c : centres) {
              const double factor = inner(p - c, p - c) - radius * radius;
              jet = {jet.f * factor, jet.gradient * factor + (p - c) * (2 * jet.f)};
            }
            return jet;
          },
          unit};
}

Family cliff(Dice& dice) {
  const double k = dice.decades(0.5, 4);
  return {fmt::format("y < 0.4tanh({}x)", k), [=](Point p) {
            const double t = std::tanh(k * p.x);
            return Jet{p.y - 0.4 * t, {-0.4 * k * (1 - t * t), 1, 0}};
          }};
}

/// Its jet is of the piece that decides the sign, whatever the pieces' scales.
Family unlike_pieces(Dice& dice) {
  const std::array scales{dice.decades(-30, 30), dice.decades(-30, 30), dice.decades(0, 3)};
  return {fmt::format("min(max({}*(r - 0.7), {}*z), exp({}*(x + 0.4)) - 1)", scales[0], scales[1], scales[2]),
          [](Point p) {
            const Jet ball{norm(p) - 0.7, unit(p)};
            const Jet dome = ball.f > p.z ? ball : Jet{p.z, {0, 0, 1}};
            return dome.f < p.x + 0.4 ? dome : Jet{p.x + 0.4, {1, 0, 0}};
          }};
}

}  // namespace

Solid random_formula(Dice& dice, bool in_blend) {
  constexpr std::array families{rounded_cube, rounded_cube,       ramp,  exponential_blend, metaballs,
                                gyroid,       product_of_spheres, cliff, unlike_pieces};
  const Family family = families[dice.below(families.size() - (in_blend ? 1 : 0))](dice);
  const double unit = family.unit;
  const double thickness = family.may_be_sheet && dice.chance(0.4) ? unit * dice.decades(-2.3, -1.3) : 0;
  const bool boxed = dice.chance(0.3);
  const Point half = boxed ? Point{0.9, 0.6, 0.7} * unit : Point{unit, unit, unit};
  const double reach = boxed ? norm(half) : unit;
  const auto shape = [=, jet_at = family.jet](Point p) {
    const auto [f, gradient] = jet_at(p);
    const double slope = norm(gradient);
    const double field =
        (thickness > 0 ? std::abs(f) - thickness / 2 * slope : f) / std::hypot(slope, f / reach, 1e-150);
    const double cut =
        boxed ? std::max({std::abs(p.x) - half.x, std::abs(p.y) - half.y, std::abs(p.z) - half.z}) : norm(p) - unit;
    return Sample{std::max(field, cut), (thickness > 0 ? f < 0 : cut > field) ? 1 : 0};
  };
  const std::string cut = boxed ? fmt::format("box: [{}, {}, {}]", 2 * half.x, 2 * half.y, 2 * half.z)
                                : fmt::format("radius: {}", unit);
  return {.keys = fmt::format("type: formula, f: '{}', thickness: {}, {}", family.text, thickness, cut),
          .shape = shape,
          .half = half,
          .thinnest = thickness > 0 ? thickness : 2 * half.y,
          .scale = {1 / unit, 1 / unit, 1 / unit}};
}

}  // namespace model
