// Random curves and patches, which are drawn as meshes, judged against their own formulas.
#include <fmt/format.h>

#include <functional>
#include <optional>

#include "beltrace/scene.h"
#include "soak/soak.h"
#include "soak/space.h"

namespace model {
namespace {

constexpr double tolerance = 5e-4;  // The default of render.mesh_tolerance.

/// A sum of waves in one or two variables.
struct Waves {
  struct Wave {
    double height, along, across, phase;
  };

  Waves(Dice& dice, double height, double fastest, bool has_corners) : has_corners(has_corners) {
    for (size_t i = dice.below(3); i < 3; ++i) {
      const double rate = fastest * dice.between(0.1, 1);
      all.push_back({height * dice.between(0.2, 1) / 3, rate, rate * dice.between(-1, 1), dice.between(0, 6)});
    }
  }

  double operator()(double a, double b = 0) const {
    double sum = 0;
    for (const auto& [height, along, across, phase] : all) sum += height * std::sin(along * a + across * b + phase);
    return has_corners ? std::abs(sum) : sum;
  }

  std::string text(std::string_view a, std::string_view b = "0") const {
    std::string sum = "0";
    for (const auto& [height, along, across, phase] : all)
      sum += fmt::format(" + {}*sin({}*{} + ({})*{} + {})", height, along, a, across, b, phase);
    return fmt::format("{}({})", has_corners ? "abs" : "", sum);
  }

  std::vector<Wave> all;
  bool has_corners;
};

struct Aim {
  Point origin, direction;
  double latest;  ///< It must have hit by then.
};

/// In a space where it is about a unit in size.
struct Drawn {
  std::string keys;
  std::function<std::optional<Aim>()> aim;
  std::function<bool(const Point&)> is_on;
};

double distance_to_segment(const Point& p, const Point& a, const Point& b) {
  return norm(p - a - (b - a) * std::clamp(inner(p - a, b - a) / (inner(b - a, b - a) + 1e-300), 0.0, 1.0));
}

/// Its spine is a chain of segments, and is undefined at some of their ends.
Drawn tube_along(std::vector<std::optional<Point>> spine, const std::string& path, Dice& dice) {
  const double radius = dice.decades(-2.7, -1.3);
  double reach = 0;
  for (const auto& p : spine) reach = std::max(reach, norm(p.value_or(Point())));
  const double allowed = tolerance * std::min(reach + radius, 200 * radius) + 1e-5;
  std::vector<Point> ends;
  for (size_t i = 0; i < spine.size(); ++i) {
    const auto& p = spine[i];
    if (p && (i == 0 || i + 1 == spine.size() || !spine[i - 1] || !spine[i + 1])) ends.push_back(*p);
  }
  const auto is_near_an_end = [=](const Point& p) {
    return std::ranges::any_of(ends, [&](const Point& end) { return norm(p - end) < 2.5 * radius + 0.01; });
  };
  const auto aim = [=, &dice]() -> std::optional<Aim> {
    const size_t i = dice.below(spine.size() - 1);
    const auto &a = spine[i], &b = spine[i + 1];
    if (!a || !b) return std::nullopt;
    const Point side = dice.direction();
    const Point inside = *a + (*b - *a) * dice.between(0, 1) + side * (radius - allowed);
    if (is_near_an_end(inside)) return std::nullopt;
    const double kind = dice.between(0, 1);
    const Point direction = kind < 0.1 && norm(*b - *a) > 0 ? unit(*b - *a)
                            : kind < 0.5                    ? unit(outer(side, dice.direction()))
                                                            : dice.direction();
    return Aim{inside - direction * 8, direction, 8};
  };
  const auto is_on = [=](const Point& p) {
    double nearest = 1e9;
    for (size_t i = 1; i < spine.size(); ++i) {
      const auto &a = spine[i - 1], &b = spine[i];
      if (a && b) nearest = std::min(nearest, distance_to_segment(p, *a, *b));
    }
    return std::abs(nearest - radius) <= allowed || is_near_an_end(p);
  };
  return {fmt::format("type: tube, radius: {}, path: {}", radius, path), aim, is_on};
}

Drawn formula_tube(Dice& dice) {
  const double fastest = dice.decades(0.3, 2);
  const Waves x(dice, 1, fastest, dice.chance(0.3)), y(dice, 1, fastest, false), z(dice, 1, fastest, false);
  const Waves gaps(dice, 1, 20, false);
  const double level = dice.chance(0.3) ? 0.05 : 2;
  constexpr int steps = 20'000;
  std::vector<std::optional<Point>> spine;
  for (int i = 0; i <= steps; ++i) {
    const double t = 1.0 * i / steps, room = gaps(t) + level;
    spine.push_back(room < 0 ? std::nullopt : std::optional(Point{x(t), y(t), z(t) + 1e-4 * std::sqrt(room)}));
  }
  if (std::ranges::count_if(spine, [](const auto& p) { return p.has_value(); }) < steps / 10)
    return formula_tube(dice);
  return tube_along(spine,
                    fmt::format("{{type: formula, x: {}, y: {}, z: {} + 1e-4*sqrt({} + {})}}", x.text("t"),
                                y.text("t"), z.text("t"), gaps.text("t"), level),
                    dice);
}

/// With uneven steps, repeated points and gaps.
Drawn random_walk(Dice& dice) {
  std::vector<std::optional<Point>> spine;
  std::string points;
  Point p;
  for (int i = 0; i < 300; ++i) {
    if (i < 2 || dice.chance(0.95)) p = p * 0.98 + dice.direction() * dice.decades(-3, -0.5);
    const bool is_gap = i > 2 && dice.chance(0.02);
    spine.push_back(is_gap ? std::nullopt : std::optional(p));
    points += is_gap ? "[.nan, .nan, .nan], " : fmt::format("[{}, {}, {}], ", p.x, p.y, p.z);
  }
  return tube_along(spine, "{type: points, spline: linear, points: [" + points + "]}", dice);
}

/// A height over a square, which may have a crease, and may be defined only in a narrow band.
Drawn graph(Dice& dice) {
  const Waves height(dice, 0.3, dice.decades(0, 1.2), dice.chance(0.3)), band(dice, 1, 4, false);
  const double half = dice.chance(0.5) ? dice.decades(-2, -0.5) : 2, middle = band(0.5, 0.5);
  const auto room = [=](double u, double v) { return half - std::abs(band(u, v) - middle); };
  const double allowed = tolerance + 1e-5;  // Its radius is under 1.
  constexpr double steepest = 7, rim = 0.004;
  const auto aim = [=, &dice]() -> std::optional<Aim> {
    const double u = dice.between(0.01, 0.99), v = dice.between(0.01, 0.99);
    if (room(u, v) < rim) return std::nullopt;
    return Aim{{u, v, 2}, {0, 0, -1}, 2 - height(u, v) + steepest * allowed};
  };
  const auto is_on = [=](const Point& p) {
    constexpr double h = 2e-3;
    double slope = 0;
    for (const double side : {-h, h}) {
      slope = std::max(
          slope,
          std::hypot(height(p.x + side, p.y) - height(p.x, p.y), height(p.x, p.y + side) - height(p.x, p.y)) / h);
    }
    return std::abs(p.z - height(p.x, p.y)) <= allowed * std::hypot(1, slope) && room(p.x, p.y) > -rim;
  };
  return {fmt::format("type: surface, x: u, y: v, z: {} + 1e-9*sqrt({} - ({} - ({}))^2)", height.text("u", "v"),
                      half * half, band.text("u", "v"), middle),
          aim, is_on};
}

/// A lumpy ball, with a seam and two poles. No ray from its centre may get out.
Drawn lump(Dice& dice) {
  const Waves lumps(dice, 0.25, dice.decades(0, 0.8), false);
  const auto radius = [=](const Point& direction) { return 0.75 + lumps(direction.x, direction.z); };
  const double allowed = 2.5 * tolerance;  // Along a ray, which meets it at a cosine of 0.4 or more.
  const auto aim = [=, &dice]() -> std::optional<Aim> {
    const double kind = dice.between(0, 1);
    const Point squeezed = kind < 0.2 ? Point{1, 1e-7, 1} : kind < 0.4 ? Point{1e-3, 1e-3, 1} : Point{1, 1, 1};
    const Point direction = unit(dice.direction() * squeezed);
    return Aim{{}, direction, radius(direction) + allowed};
  };
  const std::string r = "(0.75 + " + lumps.text("cos(u)*sin(v)", "cos(v)") + ")";
  return {
      fmt::format(
          "type: surface, u: [0, tau], v: [0, pi], x: {0}*cos(u)*sin(v), y: {0}*sin(u)*sin(v), z: {0}*cos(v)", r),
      aim, [=](const Point& p) { return std::abs(norm(p) - radius(unit(p))) <= allowed; }};
}

}  // namespace
}  // namespace model

namespace beltrace {

SoakResult soak_drawn(uint64_t seed, int aimed_rays, double slack) {
  using namespace model;
  Dice dice(seed);
  const Drawn drawn = std::array{formula_tube, random_walk, graph, lump}[dice.below(4)](dice);
  const double scale = dice.decades(-3, 3);
  SoakResult result{.scene = fmt::format("render: {{mesh_tolerance: {}}}\nobjects: {{scale: {}, {}}}\n",
                                         tolerance * slack, scale, drawn.keys)};
  std::vector<Aim> aims;
  std::vector<Ray> rays;
  for (int i = 0; i < aimed_rays; ++i) {
    const std::optional<Aim> aim = drawn.aim();
    if (!aim) continue;
    const auto& [origin, direction, latest] = aims.emplace_back(*aim);
    rays.push_back(
        {{origin.x * scale, origin.y * scale, origin.z * scale}, {direction.x, direction.y, direction.z}});
  }
  try {
    const auto hits = Scene::parse(result.scene).cast(rays);
    for (size_t i = 0; i < hits.size() && result.faults.size() < 5; ++i) {
      const auto& [origin, direction, latest] = aims[i];
      const double distance = hits[i].value_or(Hit{1e30, {}, {}, 0}).distance / scale;
      if (distance <= latest && drawn.is_on(origin + direction * distance)) continue;
      result.faults.push_back(fmt::format("{}: from [{}, {}, {}] along [{}, {}, {}]; due by {:.7g}, hit at {:.7g}",
                                          distance > latest ? "a hole" : "a false hit", origin.x, origin.y,
                                          origin.z, direction.x, direction.y, direction.z, latest, distance));
    }
  } catch (const InputError& error) {
    result.faults.emplace_back(error.what());
  }
  result.rays = rays.size();
  return result;
}

}  // namespace beltrace
