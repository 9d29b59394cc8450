#include "field/random_formula.h"
#include "scene/timeline.h"

namespace beltrace {
namespace {

using Field = std::function<double(const Vec&)>;

// The references use nothing of the renderer's geometry.
Vec turned(const Vec& p, const Vec& axis, double angle) {
  return p * std::cos(angle) + cross(axis, p) * std::sin(angle) + axis * (dot(axis, p) * (1 - std::cos(angle)));
}

double box(const Vec& p, const Vec& half) {
  const Vec q = abs(p) - half;
  return length(max(q, Vec())) + min(largest(q), 0);
}

std::string text(const Vec& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

struct Case {
  std::string node;
  Field field;                                          ///< Negative inside, in the world.
  std::function<double(const Vec&, double)> safe_step;  ///< From a point, for the field to change by this much.
  double scale = 1;
  double depth = 0;  ///< The deepest solid that may be passed.
};

/// The distances at which the ray first changes side, and at which it is first deeper than allowed.
std::pair<double, double> scan(const Case& c, const Vec& origin, const Vec& direction) {
  const double side = sign(c.field(origin));
  double first = infinity;
  for (double t = 0, before = 0; t < 6 * c.scale;) {
    const double value = side * c.field(origin + direction * t);
    if (value < 0) first = min(first, before);
    if (value < -c.depth) return {first, t};
    before = t;
    t += c.safe_step(origin + direction * t, abs(value) + c.depth / 4);
  }
  return {first, infinity};
}

/// Whether the side changes within `reach` of the point. It finds slivers that the scan steps over.
bool crosses_near(const Case& c, const Vec& point, const Vec& direction, double reach) {
  for (int i = -300; i < 300; ++i) {
    if ((c.field(point + direction * (reach * i / 300)) < 0) != (c.field(point + direction * reach) < 0))
      return true;
  }
  return false;
}

/// Returns how many of the rays hit.
int expect_agreement(const Case& c, Random& random, int ray_count, bool with_paper = false) {
  Rays rays;
  std::vector<std::pair<double, double>> expected;
  for (int i = 0; i < ray_count; ++i) {
    const Vec origin =
        random.direction() * (c.scale * (i % 2 == 0 ? 3 : random.between(0, 1)));  // Half start within the shells.
    rays.add(origin, normalize(random.in_cube(0.6 * c.scale) - origin));
    expected.push_back(scan(c, rays.origin.get(i), rays.direction.get(i)));
  }
  const ShotState state = Timeline("objects: [" + c.node + "]", "s.yaml").state_at(1);
  std::vector<TraceSettings> tracers;
  for (const Simd simd : supported_simd()) tracers.push_back({simd});
  if (with_paper) tracers.push_back({choose_simd(), Tracer::paper});
  Memo memo;
  for (const TraceSettings& settings : tracers) {
    std::fill_n(rays.distance.begin(), rays.size, far_away);
    World(state.objects, settings, memo).intersect(rays);
    for (int i = 0; i < ray_count; ++i) {
      const double t = rays.target[i] == no_hit ? infinity : rays.distance[i];
      const double slack = 6e-4 * c.scale;
      EXPECT_LE(t, expected[i].second + slack)
          << "a hole, on " << name_of(settings.simd) << ", ray " << i << ": " << c.node;
      const Vec hit = rays.origin.get(i) + rays.direction.get(i) * t;
      const bool grazes = t < infinity && abs(c.field(hit)) <= c.depth;
      EXPECT_TRUE(t >= expected[i].first - slack || grazes || crosses_near(c, hit, rays.direction.get(i), slack))
          << "a false hit at " << hit << " along " << rays.direction.get(i) << ", on " << name_of(settings.simd)
          << ": " << c.node;
    }
  }
  return static_cast<int>(std::ranges::count_if(expected, [](const auto& e) { return e.second < infinity; }));
}

/// Some belts through a core, under a random shell deformation, at a random scale.
Case shell_case(Random& random, int kind, double inner, int belt_count) {
  const bool smooth = random.below(2) == 0;
  const double s = kind == 0 ? 0 : random.between(-1, 1);
  const double t = random.between(0, 1);
  const double scale = std::pow(10, static_cast<double>(random.below(7)) - 3);
  const Vec half{random.between(0.01, 0.1) * (belt_count > 9 ? 0.3 : 1), random.between(0.002, 0.01),
                 random.between(0.7, 1.2)};
  std::vector<std::pair<Vec, double>> turns;
  std::string members = "{type: sphere, radius: 0.15}";
  for (int i = 0; i < belt_count; ++i) {
    turns.emplace_back(random.direction(), random.between(0, 180));
    members += fmt::format(", {{type: box, size: {}, rotate: {{axis: {}, angle: {}}}}}", text(half * 2),
                           text(turns.back().first), turns.back().second);
  }
  const std::array kinds{
      fmt::format("belt_trick, t: {}", t), fmt::format("unfurl, s: {}, t: {}", s, t),
      fmt::format("spin, angle: {}", 720 * t),
      fmt::format(
          "shells, path: [{{axis: z, angle: 360*w*{0}}}, {{axis: [sin(pi*{1}), 0, cos(pi*{1})], angle: 360*w}}]", s,
          t)};
  const auto field = [=](const Vec& world) {
    Vec p = world / scale;
    double w = clamp((1 - length(p)) / (1 - inner), 0, 1);
    if (smooth) w = 3 * w * w - 2 * w * w * w;
    p = kind == 2
            ? turned(turned(p, {std::cos(2 * pi * t), std::sin(2 * pi * t), 0}, -pi * w), x_axis, pi * w)
            : turned(turned(p, {std::sin(pi * t), 0, std::cos(pi * t)}, -2 * pi * w), z_axis, -2 * pi * w * s);
    double d = length(p) - 0.15;
    for (const auto& [axis, angle] : turns) d = min(d, box(turned(p, axis, -radians(angle)), half));
    return d * scale;
  };
  const auto safe_step = [=](const Vec& p, double change) {
    const double to_shells = max(length(p) - scale, inner * scale - length(p));
    return max(change / (1 + 6 * pi / (1 - inner)), min(change, to_shells));
  };
  return {fmt::format("{{type: union, scale: {}, of: [{}], deform: [{{type: {}, inner_radius: {}, profile: {}}}]}}",
                      scale, members, kinds.at(kind), inner, smooth ? "smooth" : "linear"),
          field, safe_step, scale, 2e-4 * length(half) * scale};
}

TEST(Tracer, ShellsAgreeWithTheReferenceAtEveryRadiusAndScale) {
  Random random(1);
  int hits = 0;
  for (int i = 0; i < 40; ++i)
    hits += expect_agreement(shell_case(random, i % 4, std::array{0.05, 0.25, 0.5, 0.8, 0.95}[i % 5], 3), random,
                             300, i < 8);
  EXPECT_GT(hits, 2000);
}

TEST(Tracer, LargeUnionsAgreeWithTheReference) {
  Random random(2);
  int hits = 0;
  for (const int count : {30, 150}) hits += expect_agreement(shell_case(random, 1, 0.25, count), random, 150);
  EXPECT_GT(hits, 150);
}

TEST(Tracer, StackedAndNestedDeformationsAgreeWithADenseScan) {
  Random random(3);
  for (const std::string deform :
       {"{type: twist, rate: 400}", "{type: bend, rate: 200}", "{type: bend, rate: -120, from: 0, to: 0.5}",
        "[{type: taper, rate: 0.9}, {type: twist, rate: 180}, {type: bend, rate: 90}]",
        "[{type: twist, rate: 200}, {type: spin, angle: 130}]", "{type: displace, by: 0.1*sin(9*z), along: y}",
        "{type: displace, by: 0.1*sqrt(abs(z)), along: x}"}) {
    for (const bool nested : {false, true}) {
      const std::string bar = "{type: box, size: [0.5, 0.1, 1.7], deform: " + deform + "}";
      const Node node = Timeline("objects: [" + bar + "]", "s.yaml").state_at(1).objects.at(0);
      const auto field = [&](const Vec& world) {
        Vec p = world;
        for (size_t i = node.deformations.size(); i-- > 0;) p = inverse(node.deformations[i].deformation, p);
        return max(box(p, {0.25, 0.05, 0.85}), nested ? 0.2 - length(world) : -1);
      };
      const Case c{nested ? "{type: difference, of: [" + bar + ", {type: sphere, radius: 0.2}]}" : bar, field,
                   [](const Vec& /*p*/, double /*change*/) { return 1e-3; }, 1, 1e-3};
      EXPECT_GT(expect_agreement(c, random, 100), 5);
    }
  }
}

TEST(Tracer, RandomFormulasAgreeWithADenseScan) {
  Random random(4);
  int hits = 0;
  for (int i = 0; i < 90; ++i) {
    const RandomFormula formula = random_formula(random, 1 + i % 3, i >= 45);
    const bool twisted = i % 4 == 0;
    // Only the sign is compared: the solid counts as deep where it goes on for 0.001 along every axis, and floats
    // can tell the value from zero.
    const auto inside = [&](const Vec& p) {
      return length(p) < 1 && formula.value(twisted ? turned(p, z_axis, -pi * p.z) : p) < 0;
    };
    const auto field = [&](const Vec& p) {
      const bool here = inside(p);
      bool deep = !(abs(formula.value(twisted ? turned(p, z_axis, -pi * p.z) : p)) < 1e-6);
      for (const Vec& h : {x_axis, y_axis, z_axis})
        deep = deep && length(p) < 1.01 && inside(p + h * 1e-3) == here && inside(p - h * 1e-3) == here;
      return (here ? -1 : 1) * (deep || length(p) >= 1.01 ? 1 : 1e-9);
    };
    const Case c{fmt::format("{{type: formula, f: '{}', deform: [{}]}}", formula.text,
                             twisted ? "{type: twist, rate: 180}" : ""),
                 field, [](const Vec& p, double /*change*/) { return max(5e-4, length(p) - 1.01); }, 1, 0.5};
    hits += expect_agreement(c, random, 16);
  }
  EXPECT_GT(hits, 600);
}

TEST(Tracer, ManyBodiesAreAllFound) {
  std::string yaml = "objects:\n";
  std::vector<Ray> rays;
  for (int i = 0; i < 200; ++i) {
    yaml += fmt::format("  - {{type: sphere, radius: {}, translate: [{}, 0, 0]}}\n", 0.1 + i / 1000.0, i);
    rays.push_back({{1.0 * i, 5, 0}, {0, -2, 0}});
  }
  const auto hits = Scene::parse(yaml).cast(rays);
  for (int i = 0; i < 200; ++i) {
    EXPECT_EQ(hits[i].value_or(Hit{}).object, i);
    EXPECT_NEAR(hits[i].value_or(Hit{}).distance, 4.9 - i / 1000.0, 1e-4);
  }
}

TEST(Tracer, SolidsHaveTheirClosedFormHitsAndNormals) {
  struct Expected {
    std::string node;
    Vec origin, position, normal;
  };
  const double diagonal = std::sqrt(0.5);
  for (const auto& [node, origin, position, normal] : std::vector<Expected>{
           {"{type: sphere, scale: [2, 1, 1]}",
            {2 * diagonal, 5, 0},
            {2 * diagonal, diagonal, 0},
            normalize(Vec{1, 2, 0})},
           {"{type: plane, normal: [0, 1, 1], offset: 1}",
            {0, 5, 0},
            {0, 2 * diagonal, 0},
            {0, diagonal, diagonal}},
           {"{type: difference, of: [{type: plane}, {type: sphere}]}", {0, 5, 0}, {0, -1, 0}, y_axis},
           {"{type: intersection, of: [{type: sphere}, {type: box, size: [3, 1, 3]}]}",
            {0.1, 5, 0},
            {0.1, 0.5, 0},
            y_axis},
           {"{type: union, smooth: 0.4, of: [{type: sphere}, {type: sphere}]}", {0, 5, 0}, {0, 1.1, 0}, y_axis},
           {"{type: box, size: [2, 0.0002, 2], deform: {type: twist, rate: 90}}",
            {0.5, 5, 0},
            {0.5, 0.0001, 0},
            normalize(Vec{0, 1, -pi / 4})},
           {"{type: formula, f: '1000*(x^2 + z^2 + y)', radius: 2}",
            {0.5, 5, 0},
            {0.5, -0.25, 0},
            {diagonal, diagonal, 0}},
           {"{type: formula, f: '7*y', thickness: 0.1}", {0.5, 5, 0}, {0.5, 0.05, 0}, y_axis},
           {"{type: julia, c: [0, 0, 0, 0], detail: 0.0001}", {0, 5, 0}, {0, 1.0002, 0}, y_axis}}) {
    const Hit hit = Scene::parse("objects: [" + node + "]")
                        .cast(std::array{Ray{{origin.x, origin.y, origin.z}, {0, -1, 0}}})[0]
                        .value_or(Hit{});
    EXPECT_TRUE(near({hit.position[0], hit.position[1], hit.position[2]}, position, 3e-4)) << node;
    EXPECT_TRUE(near({hit.normal[0], hit.normal[1], hit.normal[2]}, normal, 1e-3)) << node;
  }
}

}  // namespace
}  // namespace beltrace
