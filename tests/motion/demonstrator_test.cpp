#include "motion/demonstrator.h"

#include "math/polyhedra.h"
#include "motion/binary_group.h"
#include "support.h"

namespace beltrace {
namespace {

BeltState after(const std::vector<Vec>& moves, double time = 60) {
  return BeltMotion().at(track_of_moves(moves, 1, 0.25), time);
}

TEST(Demonstrator, ObeysHamiltonsRules) {
  const Vec i = x_axis * pi;
  const Vec j = y_axis * pi;
  const Vec k = z_axis * pi;
  EXPECT_TRUE(near(after({i, j}).tag(), {0, z_axis}));
  EXPECT_TRUE(near(after({j, i}).tag(), {0, -z_axis}));
  EXPECT_TRUE(near(after({i, j, k}).tag(), {-1, {}}));
  EXPECT_TRUE(near(after({k, k, k, k}).tag(), {1, {}}, 1e-9));
}

TEST(Demonstrator, NeverJumpsThroughOrNearMinusOne) {
  for (const double miss : {0.0, 1e-9, 1e-5, 1e-2, 0.3}) {
    const auto track = [&](double t) {
      return Quaternion::turn(miss, x_axis) * Quaternion::turn(pi * min(t, 4), z_axis);
    };
    BeltMotion motion({1.0 / 24, 1.5});
    BeltState last = motion.at(track, 0);
    for (int frame = 1; frame <= 240; ++frame) {
      const BeltState now = motion.at(track, frame / 24.0);
      ASSERT_TRUE(near(now.tag(), BeltMotion({1.0 / 24, 1.5}).at(track, frame / 24.0).tag(), 0)) << "as if alone";
      ASSERT_LE(now.twist, 2 * pi);
      if (now.twist > pi) {
        ASSERT_LE(std::acos(min(dot(now.axis, last.axis), 1)), 0.1) << miss << " at " << frame;
      }
      for (const double s : {0.25, 0.5, 1.0})
        ASSERT_TRUE(near(now.station(s, 1).position, last.station(s, 1).position, 0.15));
      last = now;
    }
    EXPECT_TRUE(near(last.tag(), track(10), 1e-6)) << "the tag catches up";
  }
}

TEST(Demonstrator, SpineIsTheIntegralOfItsUnitTangent) {
  const BeltState state{normalize(Vec{1, 2, 2}), 5};
  Vec sum;
  for (int i = 0; i < 10'000; ++i)
    sum += rotate(z_axis, Quaternion::turn(5 * (i + 0.5) / 10'000, state.axis)) * (3.0 / 10'000);
  EXPECT_TRUE(near(state.station(1, 3).position, sum, 1e-7));
}

TEST(BinaryGroup, HasItsOrderAndKeepsItsSolid) {
  for (const auto& [group, solid, order] : {std::tuple{BinaryGroup::quaternion, Platonic::cube, 8U},
                                            {BinaryGroup::tetrahedral, Platonic::tetrahedron, 24U},
                                            {BinaryGroup::octahedral, Platonic::octahedron, 48U},
                                            {BinaryGroup::icosahedral, Platonic::icosahedron, 120U},
                                            {BinaryGroup::icosahedral, Platonic::dodecahedron, 120U}}) {
    const std::vector<Quaternion> elements = elements_of(group);
    EXPECT_EQ(elements.size(), order);
    for (const Quaternion& q : elements) {
      const Vec moved = rotate(vertices_of(solid)[1], q);
      EXPECT_TRUE(std::ranges::any_of(vertices_of(solid), [&](const Vec& v) { return length(v - moved) < 1e-9; }));
    }
  }
}

}  // namespace
}  // namespace beltrace
