#include "soak/soak.h"

#include "support.h"

namespace beltrace {
namespace {

TEST(Soak, RandomScenesKeepThePromise) {
  uint64_t faces = 0, beams = 0;
  for (uint64_t seed = 1; seed <= 150; ++seed) {
    const SoakResult result = soak(seed, 300);
    EXPECT_THAT(result.faults, testing::IsEmpty()) << "seed " << seed << "\n" << result.scene;
    faces += result.faces;
    beams += result.beams;
  }
  EXPECT_GT(faces, 20'000U);
  EXPECT_GT(beams, 2'000U);
}

void expect_the_promise_kept(decltype(soak)* soak_one) {
  uint64_t faces = 0;
  int faulty_if_looser = 0;
  for (uint64_t seed = 1; seed <= 60; ++seed) {
    const SoakResult result = soak_one(seed, 300, 1);
    EXPECT_THAT(result.faults, testing::IsEmpty()) << "seed " << seed << "\n" << result.scene;
    faces += result.faces;
    if (seed <= 20) faulty_if_looser += soak_one(seed, 300, 20).faults.empty() ? 0 : 1;
  }
  EXPECT_GT(faces, 10'000U);
  EXPECT_GT(faulty_if_looser, 5);
}

TEST(Soak, RandomMapsKeepThePromise) { expect_the_promise_kept(soak_mapped); }
TEST(Soak, RandomGridsAndMeshesKeepThePromise) { expect_the_promise_kept(soak_data); }

TEST(Soak, TheJudgeNoticesALooserTolerance) {
  int faulty = 0;
  for (uint64_t seed = 1; seed <= 40; ++seed) faulty += soak(seed, 300, 20).faults.empty() ? 0 : 1;
  EXPECT_GT(faulty, 5);
}

TEST(Soak, RandomCurvesAndPatchesFollowTheirFormulas) {
  uint64_t rays = 0;
  int faulty_if_looser = 0;
  for (uint64_t seed = 1; seed <= 40; ++seed) {
    const SoakResult result = soak_drawn(seed, 300);
    EXPECT_THAT(result.faults, testing::IsEmpty()) << "seed " << seed << "\n" << result.scene;
    rays += result.rays;
    faulty_if_looser += soak_drawn(seed, 100, 20).faults.empty() ? 0 : 1;
  }
  EXPECT_GT(rays, 8'000U);
  EXPECT_GT(faulty_if_looser, 10);
}

}  // namespace
}  // namespace beltrace
