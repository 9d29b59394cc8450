#include <fmt/format.h>

#include "easings.h"
#include "support.h"

namespace beltrace {
namespace {

std::string twisted(const std::string& profile) {
  return fmt::format("objects: {{type: belt, deform: {{type: belt_trick, profile: '{}'}}}}", profile);
}

/// Where the belt's middle line goes, midway through the belt trick, from its anchor to the core.
std::vector<Vec> middle_line(const std::string& profile) {
  Scene scene = Scene::parse(twisted(profile));
  scene.set("objects.deform.t", "0.5");
  const SpaceMap map = scene.deformation("0");
  std::vector<Vec> line;
  for (int i = 0; i <= 300; ++i) {
    const auto [x, y, z] = map.forward({0, 0, mix(1.0, 0.25, i / 300.0)});
    line.push_back({x, y, z});
  }
  return line;
}

TEST(Profile, AFormulaTurnsEachShellAsItSays) {
  const std::vector<std::pair<std::string, double (*)(double)>> cases{
      {"w^2", [](double r) { return square((1 - r) / 0.75); }},
      {"u", [](double r) { return std::log(r) / std::log(0.25); }},
      {"(1/r - 1)/3", [](double r) { return (1 / r - 1) / 3; }}};
  for (const auto& [formula, share] : cases) {
    const std::vector<Vec> line = middle_line(formula);
    for (size_t i = 0; i < line.size(); ++i) {
      const double r = mix(1.0, 0.25, static_cast<double>(i) / 300);
      ASSERT_TRUE(near(line[i], Vec{0, -std::sin(2 * pi * share(r)), std::cos(2 * pi * share(r))} * r, 3e-6))
          << formula;
    }
  }
}

TEST(Profile, GentleBendsAndStretchesLessThanSmooth) {
  const auto measure = [](const std::string& profile) {
    const std::vector<Vec> line = middle_line(profile);
    Vec2<double> most{};  // Curvature, and stretch.
    for (size_t i = 1; i + 1 < line.size(); ++i) {
      const Vec step = (line[i + 1] - line[i - 1]) / 2;
      const double curvature =
          length(cross(step, line[i + 1] + line[i - 1] - line[i] * 2)) / std::pow(length(step), 3);
      most = {i < 150 ? max(most.x, curvature) : most.x, max(most.y, length(step) * 400)};
    }
    return most;
  };
  EXPECT_LT(measure("gentle").x, measure("smooth").x / 6);
  EXPECT_LT(measure("gentle").y, measure("smooth").y * 0.85);
}

TEST(Profile, BoundsAreTheClosedFormsOrLittleMore) {
  const Easing& quartic = *easings()[0];  // Its slope is 12w²(1 - w).
  for (const auto& [bound, exact] :
       {std::pair{quartic.steepest(), 16.0 / 9}, {quartic.parabola(), 3.0}, {quartic.greatest_sum(0, 1), 12.0}}) {
    EXPECT_GE(bound, exact * (1 - 1e-3));
    EXPECT_LE(bound, exact * 2);
  }
  EXPECT_EQ(easings()[1]->parabola(), infinity);
}

TEST(Profile, RangesHoldItsValues) {
  Random random(1);
  for (const auto& easing : easings()) {
    for (int i = 0; i < 2000; ++i) {
      const AffineForm<double> w(random.between(0, 1), std::pow(10, random.between(-3, 0)), 0.0);
      const AffineForm<double> range = (*easing)(w);
      const double along = random.between(-1, 1);
      if (const double at = w.centre + w.slope * along; at >= 0 && at <= 1) {
        ASSERT_NEAR((*easing)(at), range.centre + range.slope * along, range.error + 1e-6);
      }
    }
  }
}

TEST(Profile, OneThatWouldTearABeltIsRefused) {
  for (const auto& [formula, message] : {std::pair{"w/2", "is 0.5 at w = 1"},
                                         {"floor(w + 0.6)", "jumps, stands upright or is undefined near w = 0.400"},
                                         {"sqrt(w)", "near w = 0.000"},
                                         {"w + sin(pi*w)", "keep it from 0 to 1"},
                                         {"smoth", "did you mean 'smooth'"},
                                         {"w*q", "'q'"}})
    EXPECT_THAT(errors_of(twisted(formula)), testing::AllOf(HasSubstr("s.yaml:1:"), HasSubstr(message)));
}

}  // namespace
}  // namespace beltrace
