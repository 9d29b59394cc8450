// The approximations that the tracer's proofs lean on, beside the standard library's doubles.
#include "simd/lanes.h"

#include <gtest/gtest.h>

namespace beltrace::BELTRACE_SIMD {
namespace {

TEST(Lanes, TheQuickReciprocalRootIsNeverTooGreat) {
  // Its error repeats with each factor of 4, so these are all the cases, at three scales.
  for (const float first : {0x1p-100F, 1.0F, 0x1p100F}) {
    double least = infinity, most = 0;
    for (auto bits = std::bit_cast<uint32_t>(first); bits < std::bit_cast<uint32_t>(4 * first); ++bits) {
      const double x = std::bit_cast<float>(bits);
      const double share = reciprocal_root_at_most(Lanes(x)).get(0) * std::sqrt(x);
      least = min(least, share);
      most = max(most, share);
    }
    EXPECT_GT(least, 1 - 0.0014);
    EXPECT_LT(most, 1 - 3e-7) << "with room for a fused product's other rounding";
  }
}

TEST(Lanes, SineAndCosineAreRightToTheRoundingOfTheirAngle) {
  double worst = 0;
  for (int i = -1'000'000; i <= 1'000'000; ++i) {
    const double angle = static_cast<float>(i * 3e-5);
    const auto [sine, cosine] = sin_cos(Lanes(angle));
    const double error = std::hypot(sine.get(0) - std::sin(angle), cosine.get(0) - std::cos(angle));
    worst = max(worst, error / (4 + abs(angle)));
  }
  EXPECT_LT(worst, 1.5e-7);
}

}  // namespace
}  // namespace beltrace::BELTRACE_SIMD
