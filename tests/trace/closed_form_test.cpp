// Steep, huge and uneven fields through the public library, against their closed forms.
#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

Vec vec_of(const std::array<double, 3>& v) { return {v[0], v[1], v[2]}; }

struct Surface {
  Vec point, normal;
};

/// Casts a ray at each point, from `height` above it along its normal.
void expect_surface(const std::string& scene, const std::function<Surface(Random&)>& sample, double height,
                    double tolerance, int frame = 1) {
  Random random(1);
  std::vector<Surface> expected;
  std::vector<Ray> rays;
  for (int i = 0; i < 300; ++i) {
    const auto [point, normal] = expected.emplace_back(sample(random));
    const Vec from = point + normal * height;
    rays.push_back({{from.x, from.y, from.z}, {-normal.x, -normal.y, -normal.z}});
  }
  const auto hits = Scene::parse(scene).cast(rays, frame);
  for (size_t i = 0; i < hits.size(); ++i) {
    const Hit hit = hits[i].value_or(Hit{infinity, {}, {}, 0});
    ASSERT_NEAR(hit.distance, height, tolerance) << scene << " at " << expected[i].point;
    ASSERT_TRUE(near(vec_of(hit.normal), expected[i].normal, 0.02)) << scene << " at " << expected[i].point;
  }
}

std::string formula(const std::string& f, double radius) {
  return fmt::format("objects: [{{type: formula, f: '{}', radius: {}, material: red, back: white}}]", f, radius);
}

/// The green of the `back` material, summed over a picture along -z.
double back_seen(const std::string& objects) {
  const Image image = render("image: {size: [64, 64], passes: albedo}\nrender: {samples: 1}\n" + objects);
  Color sum;
  for (int i = 0; i < 64 * 64; ++i) sum += color_at(image, i % 64, i / 64, 4);
  EXPECT_GT(sum.x, 10) << objects;
  return sum.y;
}

TEST(ClosedForm, HighPowersInAnyUnit) {
  for (const int n : {4, 24, 50, 400}) {
    for (const double a : {0.002, 1.0, 50.0, 3e4}) {
      const std::string scene = formula(fmt::format("x^{0} + y^{0} + z^{0} = {1}^{0}", n, a), 1.8 * a);
      const auto sample = [&](Random& random) {
        const Vec way = random.direction();
        const Vec p = way / largest(abs(way));
        const Vec slope{std::pow(p.x, n - 1), std::pow(p.y, n - 1), std::pow(p.z, n - 1)};
        return Surface{p * (a * std::pow(dot(slope, p), -1.0 / n)), normalize(slope)};
      };
      expect_surface(scene, sample, 3 * a, 4e-4 * a);
      EXPECT_EQ(back_seen(scene), 0) << scene;
    }
  }
}

TEST(ClosedForm, SoftplusIsARampToItsEnd) {
  for (const double k : {4.0, 40.0, 4000.0}) {
    const auto sample = [&](Random& random) {
      const double x = random.between(0.1, 2.5) * (random.below(2) == 0 ? 1 : -1);
      return Surface{{x, max(x, 0) + std::log1p(exp(-k * abs(x))) / k, random.between(-1, 1)},
                     normalize(Vec{-1 / (1 + exp(-k * x)), 1, 0})};
    };
    expect_surface(formula(fmt::format("y - ln(1 + exp({0}*x))/{0}", k), 4), sample, 0.05, 8e-4);
  }
}

TEST(ClosedForm, AnExponentialBlendHasNoCavities) {
  const auto cut_face = [](Random& random) {
    return Surface{{random.between(-4, 4), random.between(-1.5, 1.5), 0}, z_axis};
  };
  expect_surface(formula("max(z, -ln(exp(-32*(hypot(x-2,y,z)-3)) + exp(-32*(hypot(x+2,y,z)-3)))/32)", 6), cut_face,
                 10, 1e-3);
}

TEST(ClosedForm, MetaballsInALargeBallShowOnlyTheirFront) {
  for (const double radius : {3, 4, 8})
    EXPECT_EQ(back_seen(formula("0.3 - exp(-4((x-.6)^2+y^2+z^2)) - exp(-4((x+.6)^2+y^2+z^2))", radius)), 0);
}

TEST(ClosedForm, AFormulaIsCutToItsBox) {
  const auto face = [](Random& random) {
    const Vec half{0.5, 1, 2};
    Surface surface{random.in_cube(0.95) * half, {}};
    const auto axis = static_cast<int>(random.below(3));
    surface.normal[axis] = sign(surface.point[axis]);
    surface.point[axis] = surface.normal[axis] * half[axis];
    return surface;
  };
  expect_surface("objects: [{type: formula, f: r < 9, box: [1, 2, 4]}]", face, 5, 4e-4);
  EXPECT_THAT(errors_of("objects: [{type: formula, f: x, box: 1, radius: 1}]"), HasSubstr("radius"));
}

TEST(ClosedForm, DisplacementsHaveTheHeightAskedForInEveryFrame) {
  const auto crest = [](Random& /*random*/) { return Surface{{0, 0, 1.1}, z_axis}; };
  for (int frame = 1; frame <= 24; ++frame) {
    expect_surface(R"(
animation: {frames: 24}
camera: {position: [0, 0, 5], look_at: [0, 0, 0]}
parameters: {k: 10 + 24*time}
objects: [{type: sphere, deform: {type: displace, by: 0.1*cos(k*x)*cos(k*y)*cos(k*(z - 1.1))}}])",
                   crest, 4, 4e-4, frame);
  }
  // The limaçon ρ = 1 + 0.1 cos θ.
  const auto limacon = [](Random& random) {
    const Vec way = random.direction();
    const double radius = 1 + 0.1 * way.z;
    return Surface{way * radius, normalize(way - (z_axis - way * way.z) * (0.1 / radius))};
  };
  expect_surface("objects: [{type: sphere, deform: {type: displace, by: 0.1*z/r}}]", limacon, 2, 4e-4);
  EXPECT_THAT(errors_of("objects: [{type: sphere, deform: {type: displace, by: 2*r^2}}]"),
              HasSubstr("folds space"));
}

TEST(ClosedForm, BlendsOfStretchedMembersSwellAsTheirFieldsSay) {
  // A member blended with itself is its field's level k/4: the ellipsoid of radius 1 + k/4 over its least scale.
  for (const Vec scale : {Vec{10, 1, 1}, Vec{1, 0.1, 1}, Vec{30, 0.5, 3}}) {
    const double radius = 1 + 0.1 / smallest(scale);
    const auto sample = [&](Random& random) {
      const Vec way = random.direction();
      return Surface{way * scale * radius, normalize(way * Vec{1 / scale.x, 1 / scale.y, 1 / scale.z})};
    };
    const std::string member = fmt::format("{{type: sphere, scale: [{}, {}, {}]}}", scale.x, scale.y, scale.z);
    expect_surface(fmt::format("objects: [{{type: union, smooth: 0.4, of: [{0}, {0}]}}]", member), sample, 5,
                   4e-4 * radius * largest(scale));
  }
}

TEST(ClosedForm, AnUnboundedSolidIsThereAtAnyScale) {
  for (const double scale : {1e-3, 1.0, 1e3}) {
    const auto sample = [&](Random& random) {
      const Vec way = normalize(Vec{random.between(-1, 1), -1, random.between(-1, 1)});
      if (random.below(2) == 0) return Surface{way * scale, -way};
      return Surface{Vec{random.between(2, 50), 0, random.between(-50, 50)} * scale, y_axis};
    };
    expect_surface(
        fmt::format("objects: [{{type: difference, scale: {}, of: [{{type: plane}}, {{type: sphere}}]}}]", scale),
        sample, 3 * scale, 4e-4 * scale);
  }
}

}  // namespace
}  // namespace beltrace
