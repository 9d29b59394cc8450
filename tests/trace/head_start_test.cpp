#include <numeric>

#include "easings.h"
#include "scene/timeline.h"
#include "support.h"
#include "trace/bounce.h"
#include "trace/step_bound.h"

namespace beltrace {
namespace {

/// The undeformed image of a chord through random shells.
struct Trail {
  explicit Trail(Random& random) {
    const size_t kind = random.below(2 + easings().size());
    const ShellProfile profile{random.between(0.02, 0.9), 1, kind == 0, kind < 2 ? nullptr : easings()[kind - 2]};
    // The chord lies at random, so these serve for any two axes.
    shells = ShellTurns::unfurl(profile, 0, random.between(0, 2));
    shells.first.angle = random.between(-9, 9);
    shells.second.angle = random.between(-9, 9);
    direction = random.direction();
    closest = normalize(cross(direction, random.direction())) * random.between(0, 1.1);
  }

  Vec at(double tau) const { return shells.inverse(closest + direction * tau); }
  double arc(double from, double to) const {
    double sum = 0;
    for (int i = 0; i < 200; ++i) sum += length(at(mix(from, to, (i + 1) / 200.0)) - at(mix(from, to, i / 200.0)));
    return sum;
  }

  ShellTurns shells;
  Vec closest, direction;
};

TEST(StepBound, KeepsTheImageWithinItsRoom) {
  Random random(1);
  double most_used = 0;
  for (int i = 0; i < 3000; ++i) {
    const Trail image(random);
    const SpeedBound speed_bound = image.shells.speed_bound({});
    const double tau = random.between(-1.3, 1.3);
    const double room = std::pow(10, random.between(-3, 0));
    const auto strides =
        StepBound<double>(speed_bound, length_squared(image.closest)).strides(speed_bound, tau, room, 0.01);
    for (const double way : {-1, 1}) {
      ASSERT_LE(image.arc(tau, tau + way * strides.clear), room + 1e-9);
      ASSERT_LE(image.arc(tau, tau + way * strides.with_slack), room + 0.01 + 1e-9);
    }
    if (strides.clear < room / 4) most_used = max(most_used, image.arc(tau, tau + strides.clear) / room);
  }
  EXPECT_GT(most_used, 0.85);
}

TEST(StepBound, KeepsTheImageAboveThePlaneThatItLeaves) {
  Random random(2);
  for (int i = 0; i < 20'000; ++i) {
    const Trail image(random);
    const SpeedBound speed_bound = image.shells.speed_bound({});
    const double tau = random.between(-1.3, 1.3);
    const Vec velocity = (image.at(tau + 1e-7) - image.at(tau)) / 1e-7;
    Vec normal = random.direction();
    normal = normal * sign(dot(normal, velocity));
    const double lead = StepBound<double>(speed_bound, length_squared(image.closest))
                            .while_above(speed_bound, tau, dot(normal, velocity), 1);
    ASSERT_GT(lead, 0);
    for (int k = 1; k <= 8; ++k) ASSERT_GE(dot(normal, image.at(tau + lead * k / 8) - image.at(tau)), -1e-9);
  }
}

/// The steps of bounces with a head start, over those without. Both must find the same hits, so far.
double share_of_steps(const std::string& node, double within = 0.03) {
  SCOPED_TRACE(node);
  Memo memo;
  const World world(Timeline("objects: [" + node + "]", "scene.yaml").state_at(1).objects, {choose_simd()}, memo);
  Random random(3);
  Rays aimed;
  for (int i = 0; i < 40'000; ++i) {
    const Vec origin = random.direction() * 4;
    aimed.add(origin, normalize(random.in_cube(0.5) - origin));
  }
  Surfaces surfaces;
  world.intersect(aimed);
  world.describe(aimed, surfaces);
  Rays ahead;
  for (size_t i = 0; i < aimed.size; ++i) {
    const Vec direction = random.direction();
    if (aimed.target[i] != no_hit)
      add_bounce(ahead, aimed, surfaces, i, direction * sign(dot(direction, surfaces.normal.get(i))));
  }
  Rays plain = ahead;
  plain.departures.known = false;
  world.intersect(ahead);
  world.intersect(plain);

  // Either may pass a graze that is shallower than the tolerance, but in a tangle those are not close by.
  int unlike = 0;
  for (size_t i = 0; i < ahead.size; ++i)
    unlike += plain.distance[i] < within && ahead.distance[i] > plain.distance[i] + 0.002 ? 1 : 0;
  EXPECT_GT(ahead.size, 5000);
  EXPECT_LE(unlike, ahead.size / 2000);
  const auto steps = [](const Rays& rays) {
    return std::accumulate(rays.steps.begin(), rays.steps.begin() + static_cast<long>(rays.size), 0.0);
  };
  return steps(ahead) / steps(plain);
}

TEST(HeadStart, SavesStepsAndLosesNoHit) {
  for (const std::string profile : {"linear", "smooth", "gentle"}) {
    const std::string shells = "{type: union, deform: {type: unfurl, t: 0.3, profile: " + profile + "}, of: ";
    EXPECT_LT(share_of_steps(shells + "[{type: box, size: [0.5, 0.5, 0.5]}, {type: belts, from: 0.1}]}"),
              profile == "gentle" ? 0.85 : 0.8);
    EXPECT_LT(share_of_steps(shells + "[{type: belts, count: 90, from: 0.1, width: 0.1}]}"), 0.97);
  }
  EXPECT_LT(share_of_steps("{type: cylinder}"), 0.01);
}

TEST(HeadStart, StopsShortOfEveryOtherLeaf) {
  const std::string ball = "{type: union, deform: {type: unfurl, t: 0.3, inner_radius: 0.95}, of: [";
  share_of_steps(ball + "{type: sphere, radius: 0.3}, {type: belts, count: 30, from: 0.5, to: 0.7, width: 0.1}]}",
                 1);
  // With an uneven member, leaves are compared by rough distances, which put the wall before the ball on the
  // diagonal.
  share_of_steps(ball +
                     "{type: sphere, radius: 0.15, translate: [0.33, 0.33, 0.33]},"
                     "{type: box, size: [0.02, 0.3, 0.3], translate: [0.46, 0, 0], scale: [1, 1, 1.1]},"
                     "{type: box, size: 0.4, round: 0.19}]}",
                 1);
}

TEST(HeadStart, IsNotGivenInAHollow) {
  EXPECT_EQ(share_of_steps("{type: torus}"), 1);
  EXPECT_EQ(share_of_steps("{type: difference, of: [{type: box}, {type: sphere, radius: 0.6}]}"), 1);
  EXPECT_EQ(share_of_steps("{type: union, smooth: 0.2, of: [{type: box}, {type: sphere, radius: 0.6}]}"), 1);
  EXPECT_EQ(share_of_steps("{type: box, deform: {type: twist, rate: 400}}"), 1);
}

}  // namespace
}  // namespace beltrace
