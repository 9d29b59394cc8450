// Named fields, special functions and grids, against closed forms.
#include <fmt/format.h>

#include "field/formula/tape.h"
#include "scene/timeline.h"
#include "trace/casting.h"

namespace beltrace {
namespace {

/// The keys of a grid of a function over [-1, 1]³, or with other steps from the same corner.
std::string grid_of(const std::function<double(const Vec&)>& f, int side = 9,
                    const Transform& steps = Transform::scaling(splat(0.25))) {
  std::string values;
  for (int n = 0; n < side * side * side; ++n) {
    const int j = n / side % side, k = n % side;
    values += fmt::format("{}{}{}, ",
                          k > 0   ? ""
                          : j > 0 ? "["
                                  : "[[",
                          f(steps.vector(Vec3<int>{n / side / side, j, k}.as<double>()) - splat(1.0)),
                          k < side - 1   ? ""
                          : j < side - 1 ? "]"
                                         : "]]");
  }
  const auto text = [&](const Vec& axis) {
    return fmt::format("[{}, {}, {}]", steps.vector(axis).x, steps.vector(axis).y, steps.vector(axis).z);
  };
  return fmt::format("origin: [-1, -1, -1], steps: [{}, {}, {}], values: [{}]", text(x_axis), text(y_axis),
                     text(z_axis), values);
}

Tape tape_of(const std::string& formula) {
  const Expression expression = parse_expression(formula, {{"x", "y", "z"}});
  return {expression.graph, expression.value};
}

TEST(SpecialFunctions, HaveTheirValuesSlopesAndRanges) {
  const auto harmonic = [](int l, int m) {
    return [=](const Vec& p) {  // The standard library's has the Condon–Shortley sign.
      const double azimuth = std::atan2(p.y, p.x),
                   around = m == 0 ? 1 : std::sqrt(2) * (m > 0 ? std::cos(m * azimuth) : std::sin(-m * azimuth));
      return std::sph_legendre(l, abs(m), std::acos(p.z / length(p))) * around * (m % 2 == 0 ? 1 : -1);
    };
  };
  const std::vector<std::pair<std::string, std::function<double(const Vec&)>>> cases{
      {"ylm(0, 0)", harmonic(0, 0)},
      {"ylm(1, 1)", [](const Vec& p) { return std::sqrt(0.75 / pi) * p.x / length(p); }},
      {"ylm(3, -2)", harmonic(3, -2)},
      {"ylm(7, 3)", harmonic(7, 3)},
      {"ylm(12, -11)", harmonic(12, -11)},
      {"polar", [](const Vec& p) { return std::acos(p.z / length(p)); }},
      {"azimuth", [](const Vec& p) { return std::atan2(p.y, p.x); }},
      {"laguerre(5, 3, 2*r)", [](const Vec& p) { return std::assoc_laguerre(5, 3, 2 * length(p)); }},
      {"erf(3*x)", [](const Vec& p) { return std::erf(3 * p.x); }},
      {"besselj(0, 9*x)", [](const Vec& p) { return std::cyl_bessel_j(0, abs(9 * p.x)); }},
      {"besselj(-3, 9*x)", [](const Vec& p) { return -sign(p.x) * std::cyl_bessel_j(3, abs(9 * p.x)); }},
      {"besselj(1.5, 4*r)", [](const Vec& p) { return std::cyl_bessel_j(1.5, 4 * length(p)); }},
      {"besselj(20, 399 + 9*x)", [](const Vec& p) { return std::cyl_bessel_j(20, 399 + 9 * p.x); }}};
  Random random(1);
  for (const auto& [text, truth] : cases) {
    const Tape tape = tape_of(text);
    for (int i = 0; i < 300; ++i) {
      const Vec p = random.in_cube(2), way = random.direction(), half = way * random.between(0, 0.3);
      ASSERT_NEAR(tape(p), truth(p), 1e-6) << text << p;
      const double slope = (truth(p + way * 1e-6) - truth(p - way * 1e-6)) / 2e-6;
      ASSERT_NEAR(dot(tape(Dual<double>::coordinates(p)).gradient, way), slope, 2e-4 * (1 + abs(slope)))
          << text << p;
      const auto form = tape(Vec3<AffineForm<double>>{{p.x, half.x, 0}, {p.y, half.y, 0}, {p.z, half.z, 0}});
      for (const double e : {-1.0, -0.4, 0.7, 1.0})
        ASSERT_FALSE(abs(truth(p + half * e) - form.centre - form.slope * e) > form.error + 1e-6) << text << p;
    }
  }
}

TEST(SpecialFunctions, NoiseIsSmoothAndWithinOne) {
  const Tape noise = tape_of("noise(x, y, z)");
  Random random(1);
  double squares = 0, with_far = 0;
  for (int i = 0; i < 20'000; ++i) {
    const Vec p = random.in_cube(100);
    ASSERT_LT(abs(noise(p)), 1);
    // Its pieces meet at the whole numbers, among other places.
    const Vec seam = p.as<int>().as<double>();
    const auto gradient = [&](double step) {
      return noise(Dual<double>::coordinates(seam + splat(step))).gradient;
    };
    ASSERT_TRUE(near(gradient(-1e-8), gradient(1e-8), 1e-5));
    squares += square(noise(p)) / 20'000;
    with_far += noise(p) * noise(p + x_axis * 3) / 20'000;
  }
  EXPECT_GT(squares, 0.1);
  EXPECT_LT(abs(with_far), 0.1 * squares);
}

TEST(Fields, OldScenesKeepTheirMeaning) {
  expect_alike(
      "{type: formula, f: 'erf(r) - polar - ylm(r) + y*l*m*r'}\nparameters: {erf: 2, polar: 1.5, l: 2, m: 3}",
      "{type: sphere, radius: 0.75}");
  expect_alike("{type: formula, f: 'r < ylm(l, m)*2'}\nparameters: {l: 0, m: 0}",
               "{type: sphere, radius: 1/sqrt(pi)}");
}

TEST(Fields, GoWhereverAFormulaDoes) {
  const std::string fields =
      "\nparameters: {a: 0.6}\nfields: {ball: r - a, e: 'ball(x - 0.2, y, z)', rate: 2*z, tau: '0.3*sin(3*x)'}";
  expect_alike("{type: formula, f: e, parameters: {a: 9}}" + fields,
               "{type: sphere, radius: 0.6, translate: [0.2, 0, 0]}");
  expect_alike(
      "{type: box, deform: {type: map, x: x*cos(rate) - y*sin(rate), y: x*sin(rate) + y*cos(rate)}}" + fields,
      "{type: box, deform: {type: twist, rate: 360/pi}}");
  expect_alike("{type: surface, x: u - 0.5, z: v - 0.5, y: 'tau(u, 0, 0)'}" + fields,
               "{type: surface, x: u - 0.5, z: v - 0.5, y: 0.3*sin(3*u)}");
  const std::string grid = "\nfields: {g: {" + grid_of([](const Vec& p) { return 0.3 * p.x * p.z; }) + "}}";
  for (const std::string_view deformation :
       {"type: displace, along: y, by: {}", "type: map, y: y + {}", "type: flow, y: {}"}) {
    const auto with = [&](std::string_view height) {
      return "{type: box, deform: {" + fmt::format(fmt::runtime(deformation), height) + "}}";
    };
    expect_alike(with("g") + grid, with("0.3*x*z"));
  }
}

TEST(Fields, MistakesAreNamed) {
  for (const auto& [fields, f, message] : std::vector<std::array<std::string, 3>>{
           {"g: x", "g(x)", "takes 3 arguments, not 1"},
           {"g: h, h: 2*g", "g", "by way of itself"},
           {"a: x", "x", "is a parameter"},
           {"erf: x", "x", "a meaning of its own"},
           {"polar: x", "x", "a meaning of its own"},
           {"rho: x", "rhoo", "did you mean 'rho'"},
           {"g: x", "ylm(2, 3)", "from -2 to 2"},
           {"g: x", "besselj(x, 1)", "does not vary in space"},
           {"g: {values: [[1, 2], [3, 4]]}", "g", "its shape is (2, 2)"},
           {"g: {values: [[[1, 2], [3, 4]], [[5, 6], [7]]]}", "g", "a list of 2"},
           {"g: {values: [[[1, 2], [3, 4]], [[5, 6], [7, 8]]], steps: [1, 0, 1]}", "g", "span no volume"},
           {"g: {solid: {type: surface, x: u, y: v}}", "g", "has no inside"}})
    EXPECT_THAT(errors_of(fmt::format("parameters: {{a: 1}}\nfields: {{{}}}\nobjects: {{type: formula, f: '{}'}}",
                                      fields, f)),
                HasSubstr(message));
}

TEST(Fields, AThicknessThatVariesIsALength) {
  for (const std::string_view f : {"1000*y", "y/1000", "g"}) {
    Scene scene =
        scene_of(fmt::format("{{type: formula, f: {}, box: 1.9, thickness: 0.2 + 0.3*x}}\nfields: {{g: {{{}}}}}", f,
                             grid_of([](const Vec& p) { return 7 * p.y; })));
    for (const double x : {-0.6, 0.0, 0.9})
      EXPECT_NEAR(first_hit(scene, {x, 2, 0}, -y_axis).distance, 1.9 - 0.15 * x, 2e-4) << f;
    EXPECT_EQ(first_hit(scene, {-0.7, 2, 0}, -y_axis).object, -1);
  }
}

// The cubic is exact for quadratics, and the linear for products of the coordinates.
TEST(Grids, AreTheirInterpolantsExactlyAndAreCapped) {
  const std::string ball = grid_of([](const Vec& p) { return length_squared(p); });
  expect_alike("{type: formula, f: g < 1.44}\nfields: {g: {" + ball + "}}",
               "{type: intersection, of: [{type: sphere, radius: 1.2}, {type: box, size: 2}]}");
  expect_alike("{type: formula, f: g < 1.44, radius: 5}\nfields: {g: {" + ball + "}}",
               "{type: formula, f: r < 1.2, box: 2}", 1e-3);
  expect_alike("{type: formula, f: g > 0.1}\nfields: {g: {interpolation: linear, " +
                   grid_of([](const Vec& p) { return p.x * p.y * p.z; }) + "}}",
               "{type: formula, f: x*y*z > 0.1, box: 2}");
  const Transform skewed = Transform::frame({{0.02, 0.2, 0.01}, {0.2, -0.02, 0}, {0.01, 0.01, 0.2}});
  expect_alike("{type: formula, f: g < 0.3e-30}\nfields: {g: {" +
                   grid_of([](const Vec& p) { return 1e-30 * length_squared(p); }, 12, skewed) + "}}",
               "{type: sphere, radius: sqrt(0.3)}");
  expect_alike("{type: formula, f: g < 1e9 + 0.5}\nfields: {g: {" +
                   grid_of([](const Vec& p) { return 1e9 + length_squared(p); }) + "}}",
               "{type: sphere, radius: sqrt(0.5)}");
  for (const std::string_view holder :
       {"{{type: union, smooth: 0.2, of: [{{{}}}, {{type: box, size: [0.3, 0.3, 1.9]}}]}}",
        "{{type: difference, deform: {{type: twist, rate: 70}}, of: [{{type: box}}, {{{}}}]}}"}) {
    const auto with = [&](std::string_view node) { return fmt::format(fmt::runtime(holder), node); };
    expect_alike(with("type: formula, f: g < 0.36") + "\nfields: {g: {" + ball + "}}",
                 with("type: formula, f: r^2 < 0.36, box: 2"));
  }
}

TEST(Grids, RepeatIfPeriodicAndEndBesideANaN) {
  const std::string waves = grid_of([](const Vec& p) { return std::cos(pi * p.x) + std::cos(pi * p.y); }, 24,
                                    Transform::scaling(splat(1.0 / 12)));
  expect_alike("{type: formula, f: g > 0.5}\nfields: {g: {periodic: true, " + waves + "}}",
               "{type: formula, f: cos(pi*x) + cos(pi*y) > 0.5, box: 2}", 1e-3, 0.02);
  expect_alike(
      "{type: formula, f: 'g(3*x - 20, 3*y, z) > 0.5', radius: 1}\nfields: {g: {periodic: true, " + waves + "}}",
      "{type: formula, f: cos(3*pi*x) + cos(3*pi*y) > 0.5}", 1e-3, 0.02);
  const std::string holed =
      grid_of([](const Vec& p) { return p.x > 0.4 && p.y > -0.1 ? std::nan("") : length_squared(p); });
  for (const std::string_view kind : {"cubic", "linear"}) {
    expect_alike(
        fmt::format("{{type: formula, f: g < 9}}\nfields: {{g: {{interpolation: {}, {}}}}}", kind, holed),
        "{type: difference, of: [{type: box, size: 2}, {type: box, size: [2, 2, 3], translate: [1.25, 0.75, 0]}]}",
        1e-3);
  }
  expect_alike("{type: formula, f: g < 0.64}\nfields: {g: {" + holed + "}}",
               "{type: difference, of: [{type: sphere, radius: 0.8}, {type: box, size: [2, 2, 3], translate: "
               "[1.25, 0.75, 0]}]}",
               1e-3);
}

// These sizes have blocks of several cells, the last of them short.
TEST(Grids, LargeOnesRangesHoldTheirValues) {
  Random random(1);
  for (const int kind : {0, 1, 2, 3}) {
    const Vec3<int> count{kind < 2 ? 91 : 171, 173, kind < 2 ? 45 : 175};
    Samples samples(count);
    for (int n = 0; n < count.x * count.y * count.z; ++n) {
      const int i = n % count.x, j = n / count.x % count.y, k = n / (count.x * count.y);
      *samples.at(i, j, k) = static_cast<float>(0.01 * (i + j) + std::sin(0.1 * k) +
                                                (random.below(3000) == 0 ? random.between(-5, 5) : 0));
    }
    const SampledGrid grid(std::move(samples), kind % 2 == 0 ? Interpolation::cubic : Interpolation::linear,
                           kind == 1 || kind == 2);
    for (int i = 0; i < 100'000; ++i) {
      const Vec p = (random.in_cube(0.55) + splat(0.5)) * count.as<double>(),
                half = random.direction() * std::pow(10, random.between(-1, 2));
      const auto form = grid(Vec3<AffineForm<double>>{{p.x, half.x, 0}, {p.y, half.y, 0}, {p.z, half.z, 0}});
      for (const double e : {-1.0, random.between(-1, 1), 1.0})
        ASSERT_LE(abs(grid(p + half * e) - form.centre - form.slope * e),
                  form.error + 1e-5 * (1 + square(length(half))))
            << kind << p << half;
    }
  }
}

TEST(Grids, ANewLevelOrPlaceBuildsNoGridAgain) {
  Timeline timeline("parameters: {level: 0.5}\nobjects: {type: formula, f: g < level}\nfields: {g: {" +
                        grid_of([](const Vec& p) { return length(p); }) + "}}",
                    "s.yaml");
  const auto data = [&] { return timeline.state_at(1).fields.at(0).expression->grids.at(0).second.data; };
  const auto first = data();
  timeline.set("parameters.level=0.7");
  timeline.set("fields.g.origin=[0, 1, 2]");
  EXPECT_EQ(data(), first);
}

}  // namespace
}  // namespace beltrace
