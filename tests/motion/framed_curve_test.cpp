#include "motion/framed_curve.h"

#include "motion/s3_view.h"
#include "scene/timeline.h"
#include "support.h"

namespace beltrace {
namespace {

CurvePiece framed(Vec (*position)(double), double from, double to, Framing framing, int segments) {
  const Curve given{[=](double t) {
                      return CurvePoint{t, position(t), (position(t + 1e-5) - position(t - 1e-5)) / 2e-5};
                    },
                    even_steps(from, to, segments)};
  const Curve curve = prepared_for(given, framing, false, 0);
  CurvePiece piece;
  for (const double t : curve.knots) piece.push_back(curve.at(t).value_or(CurvePoint{}));
  frame_curve(piece, framing);
  return piece;
}

CurvePiece knot_3_5(Framing framing) {
  const auto position = [](double t) {
    const double r = 1 + 0.4 * std::cos(5 * t);
    return Vec{r * std::cos(3 * t), r * std::sin(3 * t), 0.4 * std::sin(5 * t)};
  };
  return framed(position, 0, 2 * pi, framing, 2000);
}

TEST(FramedCurve, HelixHasTheClosedFormLengths) {
  constexpr double a = 0.5;
  constexpr double b = 0.2;
  const auto helix = [](double t) { return Vec{a * std::cos(t), a * std::sin(t), b * t}; };
  const double arc_length = 4 * pi * std::hypot(a, b);
  const double curvature = a / (a * a + b * b);
  const double torsion = b / (a * a + b * b);
  EXPECT_NEAR(quaternion_length(framed(helix, 0, 4 * pi, Framing::frenet, 1200)),
              std::hypot(curvature, torsion) * arc_length / 2, 1e-4);
  EXPECT_NEAR(quaternion_length(framed(helix, 0, 4 * pi, Framing::parallel, 1200)), curvature * arc_length / 2,
              1e-4);
}

TEST(FramedCurve, ClosedFrameOfTheKnotClosesAndIsTheShortestThatDoes) {
  const auto gap = [](const CurvePiece& s) { return 1 - abs(dot(s.front().frame, s.back().frame)); };
  const auto closed = knot_3_5(Framing::closed);
  const auto parallel = knot_3_5(Framing::parallel);
  EXPECT_LT(gap(closed), 1e-12);
  EXPECT_GT(gap(parallel), 1e-3);
  // With twist in proportion to curvature, the length is the hypotenuse of the two.
  const double half_twist = std::acos(1 - gap(parallel));
  EXPECT_NEAR(quaternion_length(closed), std::hypot(quaternion_length(parallel), half_twist), 1e-4);
  for (const Framing other : {Framing::frenet, Framing::geodesic}) {
    EXPECT_LT(gap(knot_3_5(other)), 1e-6);
    EXPECT_LT(quaternion_length(closed), quaternion_length(knot_3_5(other)));
  }
}

TEST(FramedCurve, FrenetFrameFlipsAtAnInflectionAndHasNoStraightStretch) {
  const auto cubic = [](double t) { return Vec{t, std::pow(t - 0.25, 3), 0}; };
  for (const CurvePoint& point : framed(cubic, -1, 1, Framing::frenet, 1000)) {
    if (abs(point.t - 0.25) < 1e-3) continue;
    EXPECT_TRUE(near(rotate(y_axis, point.frame), point.t < 0.25 ? -z_axis : z_axis)) << point.t;
  }
  const auto hook = [](double t) { return Vec{t, std::pow(max(0.25 - t, 0), 3), 0}; };
  EXPECT_THAT([&] { framed(hook, -1, 1, Framing::frenet, 1000); },
              testing::ThrowsMessage<InputError>(HasSubstr("t = 0.25")));
  EXPECT_EQ(framed(hook, -1, 1, Framing::parallel, 1000).size(), 1001U);
}

TEST(S3View, PlacesQuaternionsAsItsSourcesDo) {
  const Quaternion q{-0.6, {0.8, 0, 0}};
  EXPECT_TRUE(near(S3View{S3View::Kind::vector}.point(q), {0.8, 0, 0}));
  EXPECT_TRUE(near(S3View{S3View::Kind::stereographic}.point(q), {2, 0, 0}));
  EXPECT_TRUE(near(S3View{S3View::Kind::two_balls}.point(q), {0.8 - S3View::ball_offset, 0, 0}));
  EXPECT_TRUE(near(S3View{S3View::Kind::slice}.point(q), {0.8, -0.6, 0}));
  EXPECT_TRUE(near(S3View{S3View::Kind::vector, {0, x_axis}, {0, y_axis}}.point({}), z_axis));
}

TEST(S3View, UnfurlingLoopLiesOnTheSlice) {
  std::vector<Quaternion> loop;
  for (int i = 0; i <= 100; ++i)
    loop.push_back(Quaternion::turn(pi * i / 50, normalize(Vec{1, 0, 0.3})) *
                   Quaternion::turn(pi * i / 50, z_axis));
  const S3View view = S3View{S3View::Kind::slice}.fitted_to(loop);
  for (const Quaternion& q : loop) EXPECT_NEAR(length(view.point(q)), 1, 1e-9);
}

TEST(S3View, HalfwayThroughTheUnfurlingTheLoopGoesThroughI) {
  for (const double way : {1, -1}) {
    const auto at = [&](double share) {
      return Quaternion::turn(2 * pi * share * way, x_axis) * Quaternion::turn(2 * pi * share * way, z_axis);
    };
    std::vector<Quaternion> loop;
    for (int i = 0; i <= 100; ++i) loop.push_back(at(square(i / 100.0)));
    const S3View view = S3View{S3View::Kind::slice}.fitted_to(loop);
    EXPECT_TRUE(near(view.point(at(0.5)), x_axis, 1e-9));
    EXPECT_TRUE(near(view.point(at(0.25)), {0.5, 0.5, way * std::sqrt(0.5)}, 1e-9));
  }
}

TEST(FramedCurve, TheRelaxingHelixHasTheLengthsOfHansonsFigure24) {
  const ShotState state = Timeline::load(BELTRACE_SOURCE "/scenes/helix-relaxes.yaml").state_at(1);
  for (const auto& [stage, length] : {std::pair{0, 3.03}, {1, 2.91}, {2, 2.82}, {3, 2.66}})
    EXPECT_NEAR(state.reports.at(stage).figures.at("frame_length").at(0), length, 0.01);
}

}  // namespace
}  // namespace beltrace
