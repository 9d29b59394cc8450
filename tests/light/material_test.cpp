#include "light/material.h"

#include "light/sampler.h"
#include "support.h"

namespace beltrace {
namespace {

/// A white material, seen from outside unless it is `inside`.
struct Subject {
  Material::Kind kind;
  bool inside = false;

  BsdfParameters<double> bsdf(const Vec& wo) const {
    MaterialPoint<double> point{{splat(1.0)}, {}, 1};
    std::visit([&](const auto& own) { own.apply(point, wo.z, inside); }, kind);
    return point.bsdf;
  }
  Scattering<double> evaluate(const Vec& wo, const Vec& wi) const {
    return std::visit([&](const auto& own) { return own.evaluate(bsdf(wo), wo, wi); }, kind);
  }
  Vec sample(const Vec& wo, Random& random) const {
    const double choice = random.between(0, 1);
    const Vec2<double> u{random.between(0, 1), random.between(0, 1)};
    return std::visit([&](const auto& own) { return own.sample(bsdf(wo), wo, choice, u, true); }, kind);
  }
};

Vec at_cosine(double z, double longitude = 0) {
  return Vec{std::cos(longitude), std::sin(longitude), 0} * std::sqrt(1 - z * z) + z_axis * z;
}

/// Pearson's statistic for samples against the pdf, in 20 by 20 bins, in standard deviations above its mean.
double chi_square_excess(const Subject& drawn, const Subject& claimed, const Vec& wo) {
  constexpr int bins = 20;
  constexpr int fine = 24;
  constexpr int count = 100'000;
  std::map<std::pair<int, int>, std::pair<double, double>> cells;
  for (int i = 0; i < bins * fine; ++i) {
    for (int j = 0; j < bins * fine; ++j) {
      const double polar = pi * (i + 0.5) / (bins * fine);
      const double pdf =
          claimed.evaluate(wo, at_cosine(std::cos(polar), 2 * pi * (j + 0.5) / (bins * fine) - pi)).pdf;
      cells[{i / fine, j / fine}].first += count * pdf * std::sin(polar) * 2 * square(pi / (bins * fine));
    }
  }
  Random random(1);
  for (int i = 0; i < count; ++i) {
    const Vec wi = drawn.sample(wo, random);
    if (drawn.evaluate(wo, wi).pdf > 0)
      cells[{std::acos(wi.z) / pi * bins, (atan2(wi.y, wi.x) / (2 * pi) + 0.5) * bins}].second += 1;
  }
  std::pair<double, double> rare{1, 1};
  double statistic = 0;
  double freedom = 1;
  for (const auto& [place, cell] : cells) {
    if (cell.first < 10) rare = {rare.first + cell.first, rare.second + cell.second};
    statistic += cell.first < 10 ? 0 : square(cell.second - cell.first) / cell.first;
    freedom += cell.first < 10 ? 0 : 1;
  }
  return (statistic + square(rare.second - rare.first) / rare.first - freedom) / std::sqrt(2 * freedom);
}

/// The share of the energy that is scattered, by samples. Radiance that crosses into glass is concentrated, so that
/// is undone.
double albedo(const Subject& subject, const Vec& wo) {
  Random random(2);
  double sum = 0;
  for (int i = 0; i < 100'000; ++i) {
    const Vec wi = subject.sample(wo, random);
    const auto [value, pdf] = subject.evaluate(wo, wi);
    if (pdf > 0) sum += value.y / pdf * (wi.z < 0 ? square(subject.bsdf(wo).eta) : 1);
  }
  return sum / 100'000;
}

TEST(Material, SamplesFollowThePdf) {
  for (const Subject& subject : std::vector<Subject>{{Diffuse{}},
                                                     {Plastic(0.4)},
                                                     {Alloy(0.4, 1.5, 0.3)},
                                                     {Alloy(0.9, 2, 0.8)},
                                                     {Glass(1, 1.5), true},
                                                     {Metal(0.4)},
                                                     {Metal(1)},
                                                     {Glass(0.6, 1.5)},
                                                     {Glass(0.6, 1.5), true}}) {
    for (const double cosine : {0.95, 0.4})
      EXPECT_LT(chi_square_excess(subject, subject, at_cosine(cosine)), 4) << subject.kind.index();
  }
  EXPECT_GT(chi_square_excess({Metal(0.4)}, {Metal(0.42)}, at_cosine(0.7)), 4) << "the test can tell";
}

TEST(Material, WhiteKeepsItsEnergyAtAnyRoughness) {
  for (const double roughness : {0.0, 0.3, 0.7, 1.0}) {
    for (const Subject& subject : std::vector<Subject>{{Diffuse{}},
                                                       {Plastic(roughness)},
                                                       {Plastic(roughness, 3)},
                                                       {Metal(roughness)},
                                                       {Glass(roughness, 1.5)},
                                                       {Glass(roughness, 1.5), true},
                                                       {Alloy(roughness, 1.5, 0)},
                                                       {Alloy(roughness, 1.5, 0.5)},
                                                       {Alloy(roughness, 1.5, 1)}}) {
      for (const double cosine : {1.0, 0.7, 0.2})
        EXPECT_NEAR(albedo(subject, at_cosine(cosine)), 1, 0.006)
            << subject.kind.index() << " at " << roughness << ", " << cosine;
    }
  }
  EXPECT_EQ(albedo({Emissive{}}, z_axis), 0);
}

// Samples of metal and glass keep their energy by design. A light's sample uses the BSDF's value, so that must too.
TEST(Material, WhiteIntegratesToOne) {
  constexpr int steps = 300;
  for (const Subject& subject : std::vector<Subject>{{Plastic(0.5)},
                                                     {Metal(0.5)},
                                                     {Metal(1)},
                                                     {Glass(0.7, 1.5)},
                                                     {Glass(1, 1.5), true},
                                                     {Alloy(0.6, 1.5, 0.5)}}) {
    for (const double cosine : {0.95, 0.3}) {
      const Vec wo = at_cosine(cosine);
      double sum = 0;
      for (int i = 0; i < steps * steps; ++i) {
        const std::div_t cell = std::div(i, steps);
        const double polar = pi * (cell.quot + 0.5) / steps;
        const Vec wi = at_cosine(std::cos(polar), pi * (cell.rem + 0.5) / steps);
        sum += subject.evaluate(wo, wi).value.y * (wi.z < 0 ? square(subject.bsdf(wo).eta) : 1) * std::sin(polar);
      }
      EXPECT_NEAR(sum * 2 * square(pi / steps), 1, 0.006) << subject.kind.index() << " at " << cosine;
    }
  }
}

TEST(Material, GlassObeysSnellAndFresnel) {
  EXPECT_NEAR(fresnel(1.0, 1.5), 0.04, 1e-12);
  EXPECT_NEAR(fresnel(std::cos(std::atan(1.5)), 1.5), square(1.25 / 3.25) / 2, 1e-12) << "Brewster's angle";
  EXPECT_NEAR(fresnel(0.7, 1 / 1.5), 1, 1e-12) << "total internal reflection";
  const Vec wi = Glass::sample(BsdfParameters<double>{splat(1.0), 1e-9, 1.5}, {0.6, 0, 0.8}, 0.9, {0.3, 0.3}, true);
  EXPECT_TRUE(near(wi, {-0.4, 0, -std::sqrt(0.84)}, 1e-6));
}

TEST(Sampler, EachPairIsANet) {
  for (uint32_t pair = 0; pair < 6; ++pair) {
    for (int columns = 1; columns <= 256; columns *= 2) {
      std::set<std::pair<int, int>> boxes;
      for (uint32_t i = 0; i < 256; ++i) {
        const auto [x, y] = Sampler<uint32_t>{12345, reverse_bits(i)}.point(pair);
        boxes.emplace(x * columns, y * 256 / columns);
      }
      EXPECT_EQ(boxes.size(), 256U);
    }
  }
}

}  // namespace
}  // namespace beltrace
