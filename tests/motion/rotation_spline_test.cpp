#include "motion/rotation_spline.h"

#include "scene/timeline.h"
#include "support.h"

namespace beltrace {
namespace {

constexpr std::array all_splines{Spline::slerp, Spline::catmull_rom, Spline::bezier, Spline::bspline,
                                 Spline::rational};

std::vector<double> uneven_times() { return {0, 0.7, 1, 2.5, 3, 4.2}; }

std::vector<Quaternion> wandering_keys(unsigned seed) {
  Random random(seed);
  std::vector<Quaternion> keys{Quaternion{}};
  while (keys.size() < uneven_times().size())
    keys.push_back(keys.back() * Quaternion::turn(random.between(0.3, 2), random.direction()));
  return keys;
}

double turned(const RotationTrack& track) {
  double sum = 0;
  for (int i = 0; i < 2000; ++i)
    sum += 2 * arc(track.at(track.end * i / 2000), track.at(track.end * (i + 1) / 2000));
  return sum;
}

/// Closes in on the longest of a hundred steps, four times over.
double greatest_jump(const std::function<Quaternion(double)>& at, double from, double to) {
  double longest = 0;
  for (int round = 0; round < 4; ++round) {
    const double start = from;
    const double step = (to - from) / 100;
    longest = 0;
    for (int k = 0; k < 100; ++k) {
      const double t = start + step * k;
      const double moved = length(at(t + step) - at(t));
      if (moved > longest) std::tie(longest, from, to) = std::tuple(moved, t, t + step);
    }
  }
  return longest;
}

TEST(RotationSpline, PassesThroughItsKeysWithUnitNorm) {
  for (const Spline spline : all_splines) {
    const auto keys = wandering_keys(1);
    const RotationTrack track = spline_track(spline, uneven_times(), keys);
    for (size_t i = 0; i < keys.size(); ++i) {
      if (spline == Spline::bspline && i > 0 && i + 1 < keys.size()) continue;
      EXPECT_TRUE(near(track.at(uneven_times()[i]), keys[i], 1e-10)) << static_cast<int>(spline);
    }
    for (int i = -10; i < 500; ++i) EXPECT_NEAR(length(track.at(i / 100.0)), 1, 1e-12);
  }
}

TEST(RotationSpline, HasTheStatedContinuityAndNoMore) {
  const std::array orders{0, 1, 1, 2, 2};
  for (size_t s = 0; s < all_splines.size(); ++s) {
    const auto at = spline_track(all_splines[s], uneven_times(), wandering_keys(2)).at;
    double velocity_jump = 0;
    double acceleration_jump = 0;
    for (const double t : {0.7, 1.0, 2.5, 3.0}) {
      const auto velocity = [&](double h) { return (at(t + h) * 4 - at(t) * 3 - at(t + 2 * h)) * (0.5 / h); };
      const auto acceleration = [&](double h) {
        return (at(t) * 2 - at(t + h) * 5 + at(t + 2 * h) * 4 - at(t + 3 * h)) * (1 / h / h);
      };
      velocity_jump = max(velocity_jump, length(velocity(1e-5) - velocity(-1e-5)));
      acceleration_jump = max(acceleration_jump, length(acceleration(1e-4) - acceleration(-1e-4)));
    }
    EXPECT_EQ(velocity_jump < 1e-6, orders[s] >= 1) << s << ": " << velocity_jump;
    EXPECT_EQ(acceleration_jump < 1e-3, orders[s] >= 2) << s << ": " << acceleration_jump;
  }
}

TEST(RotationSpline, IsAsSmoothAsStatedOnRandomKeys) {
  Random random(7);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<double> times{0};
    std::vector<Quaternion> keys{random.rotation()};
    for (size_t more = 1 + random.below(7); more > 0; --more) {
      times.push_back(times.back() + std::pow(10, random.between(-1.5, 0.5)));
      const double angle = random.below(3) == 0 ? 0 : random.between(0, pi);
      keys.push_back(keys.back() * Quaternion::turn(angle, random.direction()));
    }
    for (size_t s = 0; s < all_splines.size(); ++s) {
      const auto at = spline_track(all_splines[s], times, keys).at;
      // How much the derivative of that order changes over a step. Unless it jumps, that shrinks with the step.
      const auto difference_of = [&](int order, double t, double h) {
        std::array<Quaternion, 4> q{at(t - 1.5 * h), at(t - 0.5 * h), at(t + 0.5 * h), at(t + 1.5 * h)};
        for (int round = 0; round <= order; ++round) {
          for (size_t i = 0; i < 3; ++i) q[i] = q[i + 1] - q[i];
        }
        return length(q[order == 0 ? 1 : 0]) / std::pow(h, order);
      };
      const int order = std::array{0, 1, 1, 2, 2}[s];
      for (size_t i = 1; i + 1 < times.size(); ++i) {
        const double h = 1e-3 * min(times[i] - times[i - 1], times[i + 1] - times[i]);
        const double noise = 1e-11 / std::pow(h, order);
        ASSERT_LE(difference_of(order, times[i] + h / 32, h / 8),
                  0.4 * difference_of(order, times[i] + h / 4, h) + noise)
            << "spline " << s << ", trial " << trial << ", key " << i;
      }
      for (size_t i = 0; i + 1 < times.size(); ++i)
        ASSERT_LT(greatest_jump(at, times[i], times[i + 1]), 1e-3) << "spline " << s << ", trial " << trial;
    }
  }
}

TEST(RotationSpline, ConstantSpeedGoesByArcLength) {
  for (const Spline spline : all_splines) {
    const RotationTrack track =
        at_constant_speed(spline_track(spline, uneven_times(), wandering_keys(3)), uneven_times());
    const double speed = turned(track) / track.end;
    for (int i = 0; i < 40; ++i)
      EXPECT_NEAR(2 * arc(track.at(0.1 * i), track.at(0.1 * i + 1e-4)) / 1e-4 / speed, 1, 3e-3);
  }
}

TEST(RationalSpline, StaysShortAtAndNearTheIdentity) {
  std::vector<Quaternion> keys;
  for (const double angle : {-55.0, -27.5, 0.0, 27.5, 55.0})
    keys.push_back(Quaternion::turn(radians(angle), normalize(Vec{1, 2, 3})));
  EXPECT_NEAR(degrees(turned(spline_track(Spline::rational, {0, 1, 2, 3, 4}, keys))), 110, 0.01);
}

TEST(RationalSpline, GoesRightRoundTheSphere) {
  std::vector<double> times;
  std::vector<Quaternion> keys;
  for (int i = 0; i <= 8; ++i) {
    times.push_back(i);
    keys.push_back(Quaternion::turn(pi / 2 * i, z_axis));
  }
  EXPECT_NEAR(degrees(turned(spline_track(Spline::rational, times, keys))), 720, 15);
}

TEST(RationalSpline, IsTheSexticOfItsControlPoints) {
  const auto segments = rational_spline(uneven_times(), wandering_keys(4));
  constexpr std::array binomial{1, 6, 15, 20, 15, 6, 1};
  Quaternion sum{0, {}};
  double weight = 0;
  for (int k = 0; k <= 6; ++k) {
    const double bernstein = binomial[k] * std::pow(0.4, k) * std::pow(0.6, 6 - k);
    sum = sum + segments[2].control[k].scaled * bernstein;
    weight += segments[2].control[k].weight * bernstein;
  }
  EXPECT_TRUE(near(sum * (1 / weight), spline_track(Spline::rational, uneven_times(), wandering_keys(4)).at(1.6)));
}

TEST(RotationSpline, RationalStaysInItsKeysSpan) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Quaternion left = random.rotation(), right = random.rotation();
    const bool is_circle = trial % 2 == 0;
    std::vector<Quaternion> keys;
    double angle = 0;
    while (keys.size() < uneven_times().size()) {
      const double tilt = is_circle ? 0 : random.between(-0.1, 0.1);
      angle += random.between(1, 1.5);
      keys.push_back(left * normalize(Quaternion{std::cos(angle), {std::sin(angle), tilt, 0}}) * right);
    }
    const RotationTrack track = spline_track(Spline::rational, uneven_times(), keys);
    for (int i = 0; i <= 200; ++i) {
      const Quaternion q = conjugate(left) * track.at(track.end * i / 200) * conjugate(right);
      ASSERT_NEAR(std::hypot(q.v.z, is_circle ? q.v.y : 0), 0, 1e-9) << trial;
    }
    if (is_circle) {
      EXPECT_NEAR(turned(track), turned(spline_track(Spline::slerp, uneven_times(), keys)), 0.5) << trial;
    }
  }
}

TEST(Rotation, ByAMatrixOrByTwoDirections) {
  const auto image_of_x = [](const std::string& rotation) {
    return Timeline("objects: {type: box, rotate: " + rotation + "}", "s.yaml")
        .state_at(1)
        .objects.at(0)
        .transform.vector(x_axis);
  };
  EXPECT_TRUE(near(image_of_x("{matrix: [[0, 0, 1], [1, 0, 0], [0, 1, 0]]}"), y_axis));
  EXPECT_TRUE(near(image_of_x("{matrix: [[0.707, 0, 0.707], [0, 1, 0], [-0.707, 0, 0.707]]}"),
                   normalize(Vec{1, 0, -1}), 1e-4));
  EXPECT_TRUE(near(image_of_x("{from: z, to: [3, 0, 0]}"), -z_axis));
  EXPECT_TRUE(near(image_of_x("{from: x, to: -x}"), -x_axis));
  for (const auto& [rotation, why] : std::map<std::string, std::string>{
           {"matrix: [[1, 0, 0], [0, 1, 0], [0, 0, -1]]", "it mirrors"},
           {"matrix: [[1, 0, 0], [0, 2, 0], [0, 0, 1]]", "column 2 has length 2"},
           {"matrix: [[1, 0.6, 0], [0, 0.8, 0], [0, 0, 1]]", "columns 1 and 2 are 53.13° apart"},
           {"matrix: [1, 0, 0]", "three rows of three"},
           {"from: x", "needs 'to'"}})
    EXPECT_THAT(errors_of("objects: {type: box, rotate: {" + rotation + "}}"), HasSubstr(why));
}

}  // namespace
}  // namespace beltrace
