#include "field/formula/formula.h"

#include "field/random_formula.h"
#include "math/dual.h"

namespace beltrace {
namespace {

Expression parse(const std::string& text) { return parse_expression(text, {{"x", "y", "z"}}); }

Tape tape_of(const std::string& text) {
  const Expression expression = parse(text);
  return {expression.graph, expression.value};
}

TEST(Formula, FollowsTheUsualPrecedenceAndFunctions) {
  const Vec p{0.3, -2, 6};
  for (const auto& [text, expected] :
       std::map<std::string, double>{{"-y^2", -4},
                                     {"2^3^2", 512},
                                     {"2**-1", 0.5},
                                     {"1 - 2 - 3", -4},
                                     {"12/2/3", 2},
                                     {"y^3 + y^-2", -7.75},
                                     {"r^2", 40.09},
                                     {"z^1.5 + z^x", std::pow(6, 1.5) + std::pow(6, 0.3)},
                                     {"SIN(Pi/2)", 1},
                                     {"mod(y, 1.5)", 1},
                                     {"ceil(x) + sign(y)", 0},
                                     {"acos(x) + cosh(x) - sinh(x)", std::acos(0.3) + std::exp(-0.3)},
                                     {"clamp(z, 0, 1) + mix(y, z, 0.25)", 1},
                                     {"smoothstep(0, 1.2, x)", 0.15625},
                                     {"hypot(3, 4) + log2(8) + log10(100)", 10},
                                     {"min(z, x, y)", -2},
                                     {"\u2212y \u00d7 \u03c0 + y\u00b2", 2 * pi + 4},
                                     {"010", 10},
                                     {"sin(x)*cos(x) + cos(x)", (std::sin(0.3) + 1) * std::cos(0.3)}}) {
    EXPECT_NEAR(tape_of(text)(p), expected, 1e-12) << text;
  }
}

TEST(Formula, SyntaxErrorsKnowTheirPlace) {
  for (const auto& [text, offset] : std::map<std::string, size_t>{{"x 2", 2},
                                                                  {"x + * y", 4},
                                                                  {"sin(x", 5},
                                                                  {"x)", 1},
                                                                  {"x + sinn(y)", 4},
                                                                  {"1 + max(x)", 4},
                                                                  {"", 0},
                                                                  {"0,5", 1}}) {
    const auto attempt = [&text = text] { parse(text); };
    EXPECT_THAT(attempt, testing::Throws<SyntaxError>(testing::Field(&SyntaxError::offset, offset))) << text;
  }
}

TEST(Formula, ValuesAndBothKindsOfGradientMatchTheReference) {
  Random random(1);
  for (int i = 0; i < 300; ++i) {
    const RandomFormula formula = random_formula(random, 1 + i % 3, false);
    Expression expression = parse(formula.text);
    const auto symbolic = expression.graph.gradient(expression.value);
    const Vec p = random.in_cube(1);
    const auto dual = tape_of(formula.text)(Dual<double>::coordinates(p));
    const double scale = 1 + abs(dual.value) + length(dual.gradient);
    ASSERT_NEAR(dual.value, formula.value(p), 1e-10 * scale) << formula.text;
    for (int axis = 0; axis < 3; ++axis) {
      Vec h;
      h[axis] = 1e-7;
      const double expected = (formula.value(p + h) - formula.value(p - h)) / 2e-7;
      ASSERT_NEAR(dual.gradient[axis], expected, 1e-4 * scale) << formula.text;
      ASSERT_NEAR(Tape(expression.graph, symbolic[axis])(p), expected, 1e-4 * scale) << formula.text;
    }
  }
}

TEST(Formula, SampledValuesLieWithinTheRanges) {
  Random random(2);
  int bounded = 0;
  for (int i = 0; i < 3000; ++i) {
    const RandomFormula formula = random_formula(random, 1 + i % 3, true);
    const Vec c = random.in_cube(1);
    const Vec d = random.direction() * std::pow(10, random.between(-3, 0));
    const auto range = tape_of(formula.text)(Vec3<AffineForm<double>>{{c.x, d.x, 0}, {c.y, d.y, 0}, {c.z, d.z, 0}});
    bounded += range.error < 0.1 ? 1 : 0;
    for (int k = -8; k <= 8; ++k) {
      const double value = formula.value(c + d * (k / 8.0));
      ASSERT_FALSE(abs(value - range.centre - range.slope * k / 8) > range.error + 1e-9 * (1 + abs(value)))
          << formula.text;
    }
  }
  EXPECT_GT(bounded, 1500);
}

}  // namespace
}  // namespace beltrace
