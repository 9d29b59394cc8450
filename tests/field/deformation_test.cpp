#include "field/deformation.h"

#include "easings.h"
#include "support.h"

namespace beltrace {
namespace {

Bounds solid() { return Bounds::box({-0.3, -0.2, -1.2}, {0.3, 0.2, 1.2}); }

Displace displace(const std::string& height, const std::optional<Vec>& direction) {
  return {parse_expression(height, {{"x", "y", "z"}}), direction, solid()};
}

std::vector<Deformation> shells() {
  std::vector<Deformation> all;
  for (const ShellProfile& profile :
       {ShellProfile{0.25, 1, false}, ShellProfile{0.05, 1.1, true}, ShellProfile{0.95, 1, false},
        ShellProfile{0.25, 1, false, easings()[0]}, ShellProfile{0.1, 1, false, easings()[3]}}) {
    all.insert(all.end(), {ShellTurns::belt_trick(profile, 0.3), ShellTurns::unfurl(profile, 1, 0.3),
                           ShellTurns::unfurl(profile, -0.4, 0.8), ShellTurns::spin(profile, 2.1),
                           ShellPath(profile, [](double w) {
                             return Quaternion::turn(7 * w * w, normalize(Vec{1, w, 2}));
                           })});
  }
  return all;
}

std::vector<Deformation> every_kind() {
  std::vector<Deformation> all = shells();
  all.insert(all.end(), {Twist{5}, Taper(0.6, solid()), Bend(2.2, -1.2, 1.2, solid()),
                         Bend(-1.5, -0.2, 0.7, solid()), Bend(0, -1, 1, solid()), displace("0.2*sin(5*z)", y_axis),
                         displace("0.02*sin(9*x)*cos(7*z)", std::nullopt)});
  return all;
}

Vec point_in(const Bounds& box, Random& random) {
  return box.low + (box.high - box.low) * (random.in_cube(0.5) + splat(0.5));
}

Transform jacobian(const Deformation& deformation, const Vec& p) {
  const auto q = inverse(deformation, Dual<double>::coordinates(p));
  return {{q.x.gradient, q.y.gradient, q.z.gradient}};
}

TEST(Deformation, InverseUndoesItAndTheImageHoldsIt) {
  Random random(1);
  for (const Deformation& deformation : every_kind()) {
    const Bounds after = image(deformation, solid());
    for (int i = 0; i < 500; ++i) {
      const Vec p = point_in(solid(), random);
      const Vec q = forward(deformation, p);
      ASSERT_TRUE(near(inverse(deformation, q), p, 1e-9)) << deformation.index();
      ASSERT_GE(min(smallest(q - after.low), smallest(after.high - q)), 0) << deformation.index();
      ASSERT_LE(length(q - after.ball.centre), after.ball.radius + 1e-12) << deformation.index();
    }
  }
}

TEST(Deformation, JacobianMatchesFiniteDifferences) {
  Random random(2);
  for (const Deformation& deformation : every_kind()) {
    for (int i = 0; i < 100; ++i) {
      const Vec p = forward(deformation, point_in(solid(), random));
      const Vec h = random.direction() * 1e-8;
      const Vec expected = (inverse(deformation, p + h) - inverse(deformation, p - h)) / 2e-8;
      ASSERT_TRUE(near(jacobian(deformation, p).vector(h * 1e8), expected, 1e-5 * (1 + length(expected))))
          << deformation.index();
    }
  }
}

TEST(Deformation, SampledStretchNeverExceedsTheBound) {
  Random random(3);
  for (const Deformation& deformation : every_kind()) {
    const double bound = lipschitz(deformation, image(deformation, solid()));
    double greatest = 0;
    for (int i = 0; i < 20'000; ++i)
      greatest = max(greatest, jacobian(deformation, forward(deformation, point_in(solid(), random))).stretch());
    EXPECT_LE(greatest, bound * (1 + 1e-9)) << deformation.index();
    EXPECT_GE(greatest, bound * 0.15) << deformation.index();
  }
}

TEST(Deformation, RangesHoldTheSampledPoints) {
  using Affine = AffineForm<double>;
  Random random(4);
  for (const Deformation& deformation : every_kind()) {
    int bounded = 0;
    for (int i = 0; i < 500; ++i) {
      const Vec c = random.in_cube(1.2);
      const Vec d = random.direction() * std::pow(10, random.between(-3, 0));
      const auto range = inverse(deformation, Vec3<Affine>{{c.x, d.x, 0}, {c.y, d.y, 0}, {c.z, d.z, 0}});
      const double e = random.between(-1, 1);
      const Vec q = inverse(deformation, c + d * e);
      bounded += radius_of(range) < infinity ? 1 : 0;
      for (int k = 0; k < 3; ++k) {
        ASSERT_FALSE(abs(q[k] - range[k].centre - range[k].slope * e) > range[k].error + 1e-6)
            << deformation.index();
      }
    }
    EXPECT_GT(bounded, 470) << deformation.index();
  }
}

TEST(Shells, KeepVolumeAndTheirBoundAlongTheRay) {
  Random random(5);
  for (const Deformation& deformation : shells()) {
    const SpeedBound speed_bound = deformation.index() == 0 ? std::get<0>(deformation).speed_bound({})
                                                            : std::get<1>(deformation).speed_bound({});
    for (int i = 0; i < 3000; ++i) {
      const Vec p = random.in_cube(0.8);
      const Vec d = random.direction();
      const bool between = length(p) > speed_bound.inner_radius && length(p) < speed_bound.outer_radius;
      ASSERT_NEAR(jacobian(deformation, p).determinant(), 1, 1e-7);
      ASSERT_LE(length(jacobian(deformation, p).vector(d)),
                1 + (between ? speed_bound.rate * abs(dot(p, d)) : 0) + 1e-9);
    }
  }
}

TEST(Shells, HaveThePapersEndStates) {
  Random random(6);
  const ShellProfile profile;
  for (int i = 0; i < 200; ++i) {
    const Vec p = random.direction() * random.between(0.25, 1);
    const auto twisted = [&](double turns) {
      const double a = turns * 2 * pi * (1 - length(p)) / 0.75;
      return Vec{p.x * std::cos(a) - p.y * std::sin(a), p.x * std::sin(a) + p.y * std::cos(a), p.z};
    };
    EXPECT_TRUE(near(ShellTurns::unfurl(profile, -1, 0).forward(p), p));
    EXPECT_TRUE(near(ShellTurns::unfurl(profile, 1, 1).forward(p), p));
    EXPECT_TRUE(near(ShellTurns::unfurl(profile, 1, 0).forward(p), twisted(2)));
    EXPECT_TRUE(near(ShellTurns::belt_trick(profile, 0).forward(p), twisted(1)));
    EXPECT_TRUE(near(ShellTurns::belt_trick(profile, 1).forward(p), twisted(-1)));
    EXPECT_TRUE(near(ShellTurns::spin(profile, 1 + 4 * pi).forward(p), ShellTurns::spin(profile, 1).forward(p)));
  }
}

TEST(Shells, LeaveBothSpheresStillWhileSpinTurnsTheCore) {
  Random random(7);
  for (int i = 0; i < 200; ++i) {
    const double t = random.between(0, 1);
    const Vec d = random.direction();
    for (const double r : {0.1, 0.25, 1.0, 1.4}) {
      EXPECT_TRUE(near(ShellTurns::belt_trick({}, t).forward(d * r), d * r));
      EXPECT_TRUE(near(ShellTurns::unfurl({}, 1, t).forward(d * r), d * r));
      EXPECT_TRUE(near(ShellTurns::spin({}, 9 * t).forward(d * r),
                       r < 1 ? rotate(d * r, z_axis, std::sin(9 * t), std::cos(9 * t)) : d * r));
    }
  }
}

TEST(Shells, BoundIsTheShearNormAndNotThePrintedOne) {
  const ShellTurns twisted = ShellTurns::unfurl({}, 1, 0);
  EXPECT_NEAR(twisted.lipschitz({}), 16.815, 5e-4);
  EXPECT_NEAR(twisted.printed_bound().value_or(0), 16.785, 5e-4);
  EXPECT_NEAR(ShellTurns::unfurl({}, 1, 0.3).lipschitz({}), 14.995, 1e-3);
}

TEST(Bend, KeepsTheLengthOfTheAxisOnACircle) {
  const Bend bend(pi / 2, 0, 1, solid());
  EXPECT_TRUE(near(bend.forward(Vec{0, 0, 1}), {0, 2 / pi, 2 / pi}));
  EXPECT_TRUE(near(bend.forward(Vec{0, 0, 1.2}), {0, 2 / pi + 0.2, 2 / pi}));
  EXPECT_TRUE(near(bend.forward(Vec{0.1, 0.1, -1}), {0.1, 0.1, -1}));
}

}  // namespace
}  // namespace beltrace
