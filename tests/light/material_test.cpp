#include "light/material.h"

#include "light/sampler.h"
#include "support.h"

namespace beltrace {
namespace {

struct Subject {
  Material::Kind kind;
  double roughness;
  double eta;

  Finish<double> finish() const { return {splat(1.0), max(square(roughness), least_alpha), eta}; }
  Scattering<double> evaluate(const Vec& out, const Vec& in) const {
    return std::visit([&](auto k) { return k.evaluate(finish(), out, in); }, kind);
  }
  Vec sample(const Vec& out, Random& random) const {
    const double choice = random.between(0, 1);
    return std::visit(
        [&](auto k) {
          return k.sample(finish(), out, choice, Vec2<double>{random.between(0, 1), random.between(0, 1)});
        },
        kind);
  }
};

Vec at_cosine(double z, double longitude = 0) {
  return Vec{std::cos(longitude), std::sin(longitude), 0} * std::sqrt(1 - z * z) + z_axis * z;
}

/// Pearson's statistic for samples against the density, in 20 by 20 bins, in standard deviations above its mean.
double chi_square_excess(const Subject& drawn, const Subject& claimed, const Vec& out) {
  constexpr int bins = 20;
  constexpr int fine = 24;
  constexpr int count = 100'000;
  std::map<std::pair<int, int>, std::pair<double, double>> cells;
  for (int i = 0; i < bins * fine; ++i) {
    for (int j = 0; j < bins * fine; ++j) {
      const double polar = pi * (i + 0.5) / (bins * fine);
      const double density =
          claimed.evaluate(out, at_cosine(std::cos(polar), 2 * pi * (j + 0.5) / (bins * fine) - pi)).density;
      cells[{i / fine, j / fine}].first += count * density * std::sin(polar) * 2 * square(pi / (bins * fine));
    }
  }
  Random random(1);
  for (int i = 0; i < count; ++i) {
    const Vec in = drawn.sample(out, random);
    if (drawn.evaluate(out, in).density > 0)
      cells[{std::acos(in.z) / pi * bins, (atan2(in.y, in.x) / (2 * pi) + 0.5) * bins}].second += 1;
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

/// The share of the energy that is scattered. Radiance that crosses into glass is concentrated, so that is undone.
double albedo(const Subject& subject, const Vec& out) {
  Random random(2);
  double sum = 0;
  for (int i = 0; i < 100'000; ++i) {
    const Vec in = subject.sample(out, random);
    const auto [value, density] = subject.evaluate(out, in);
    if (density > 0) sum += value.y / density * (in.z < 0 ? square(subject.eta) : 1);
  }
  return sum / 100'000;
}

TEST(Material, SamplesFollowTheDensity) {
  for (const Subject& subject : std::vector<Subject>{{Diffuse{}, 0, 1.5},
                                                     {Plastic{}, 0.4, 1.5},
                                                     {Metal{}, 0.4, 1.5},
                                                     {Metal{}, 1, 1.5},
                                                     {Glass{}, 0.6, 1.5},
                                                     {Glass{}, 0.6, 1 / 1.5}}) {
    for (const double cosine : {0.95, 0.4})
      EXPECT_LT(chi_square_excess(subject, subject, at_cosine(cosine)), 4) << subject.kind.index();
  }
  EXPECT_GT(chi_square_excess({Metal{}, 0.4, 1.5}, {Metal{}, 0.42, 1.5}, at_cosine(0.7)), 4) << "the test can tell";
}

TEST(Material, WhiteMakesNoEnergyAndLosesLittleUnlessRough) {
  for (const Subject& smooth : std::vector<Subject>{
           {Diffuse{}, 0, 1.5}, {Plastic{}, 0, 1.5}, {Metal{}, 0, 1.5}, {Glass{}, 0, 1.5}, {Glass{}, 0, 1 / 1.5}}) {
    for (const double cosine : {1.0, 0.7, 0.2}) {
      EXPECT_NEAR(albedo(smooth, at_cosine(cosine)), 1, 0.006) << smooth.kind.index();
      for (const double roughness : {0.3, 0.7}) {
        const double rough = albedo({smooth.kind, roughness, smooth.eta}, at_cosine(cosine));
        EXPECT_LT(rough, 1.004) << smooth.kind.index();
        EXPECT_GT(rough, roughness < 0.5 ? 0.88 : 0.5) << smooth.kind.index();
      }
    }
  }
  EXPECT_EQ(albedo({Emissive{}, 0, 1.5}, z_axis), 0);
}

TEST(Material, GlassObeysSnellAndFresnel) {
  EXPECT_NEAR(fresnel(1.0, 1.5), 0.04, 1e-12);
  EXPECT_NEAR(fresnel(std::cos(std::atan(1.5)), 1.5), square(1.25 / 3.25) / 2, 1e-12) << "Brewster's angle";
  EXPECT_NEAR(fresnel(0.7, 1 / 1.5), 1, 1e-12) << "total internal reflection";
  const Vec in = Glass::sample(Finish<double>{splat(1.0), 1e-9, 1.5}, {0.6, 0, 0.8}, 0.9, {0.3, 0.3});
  EXPECT_TRUE(near(in, {-0.4, 0, -std::sqrt(0.84)}, 1e-6));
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
