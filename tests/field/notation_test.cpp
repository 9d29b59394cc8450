// Formulas as people paste them.
#include <fmt/format.h>

#include "field/formula/formula.h"
#include "support.h"

namespace beltrace {
namespace {

using testing::AllOf;
using testing::Not;

std::string scene_of(const std::string& f, const std::string& keys = "") {
  return fmt::format("objects:\n  - {{type: formula, f: '{}', {}}}\n", f, keys);
}

void expect_values(const std::map<std::string, double>& cases) {
  for (const auto& [text, expected] : cases) {
    const Expression expression = parse_expression(text, {.variables = {"x", "y", "z"}, .is_relation = true});
    EXPECT_NEAR(Tape(expression.graph, expression.value)(Vec{0.3, -2, 6}), expected, 1e-9) << text;
  }
}

TEST(Notation, RelationsAreNegativeWhereTheLesserSideIsLess) {
  expect_values({{"x^2 = y + 1", 1.09}, {"x == z", -5.7}, {"x < y", 2.3}, {"x >= y", -2.3}, {"0 < x < 1", -0.3}});
}

TEST(Notation, ProductsNeedNoSign) {
  expect_values({{"2xy", -1.2},
                 {"3(x+1)", 3.9},
                 {"2 x", 0.6},
                 {"(x+1)(y-1)", -3.9},
                 {"x^2y", -0.18},
                 {"-2x^2", -0.18},
                 {"2pi x", 0.6 * pi},
                 {"xsin(y)", 0.3 * std::sin(-2)},
                 {"2e3", 2000},
                 {"x y z", -3.6}});
}

TEST(Notation, OtherProgramsAndTextbooksAreRead) {
  expect_values({{"x\u00b2 + y\u2074", 16.09},
                 {"x^{2} + y^{-1}", -0.41},
                 {"|y| + 2|x - 1|", 3.4},
                 {"Sin[x] + Sqrt[z] Cos[Pi]", std::sin(0.3) - std::sqrt(6)},
                 {"ArcTan[x, y]", std::atan2(-2, 0.3)},
                 {"Log[2, 8] + math.log(8, 2)", 6},
                 {"np.arctan2(y, x) + math.pi", std::atan2(-2, 0.3) + pi},
                 {"np.maximum(x, y) * np.power(y, 2)", 1.2},
                 {"x.^2 + y.*z - z./y", -8.91},
                 {"2.*x", 0.6},
                 {"\u03c0\u221a(z + 3) + \u221az", 3 * pi + std::sqrt(6)},
                 {R"(\frac{z}{2} \cdot \sin^2(x))", 3 * square(std::sin(0.3))}});
}

TEST(Notation, FunctionsHaveTheStandardLibrarysValues) {
  expect_values({{"cbrt(y)", std::cbrt(-2)},
                 {"cot(x)", 1 / std::tan(0.3)},
                 {"sec(x)", 1 / std::cos(0.3)},
                 {"csc(y)", 1 / std::sin(-2)},
                 {"asinh(y)", std::asinh(-2)},
                 {"acosh(z)", std::acosh(6)},
                 {"atanh(x)", std::atanh(0.3)},
                 {"np.arcsinh(z)", std::asinh(6)},
                 {"log1p(x) + expm1(y)", std::log1p(0.3) + std::expm1(-2)},
                 {"smin(x, x, 1)", 0.05},
                 {"smin(x, z, 1)", 0.3},
                 {"smax(y, y, 2)", -1.5}});
}

TEST(Notation, TwoReadingsAreBothNamed) {
  for (const auto& [f, first, second] :
       std::vector<std::array<std::string, 3>>{{"1/2x", "(1/2)*x", "1/(2*x)"},
                                               {"e^2x", "e^2*x", "e^(2*x)"},
                                               {"\u221a2x", "sqrt(2)*x", "sqrt(2*x)"},
                                               {"log(x, y)", "log(a)/log(b)", "log(b)/log(a)"}}) {
    EXPECT_THAT(errors_of(scene_of(f)), AllOf(HasSubstr("s.yaml:2:"), HasSubstr(first), HasSubstr(second)));
  }
}

TEST(Notation, NoHintLeadsToAnotherSurface) {
  for (const std::string f : {"r - a", "coth(x) - z", "sinc(x) - z", "erf(x) - w"})
    EXPECT_THAT(errors_of(scene_of(f)), AllOf(HasSubstr("unknown name"), Not(HasSubstr("did you mean")))) << f;
  EXPECT_THAT(errors_of(scene_of("sqtr(x) - z")), HasSubstr("did you mean 'sqrt'"));
}

TEST(Notation, AModuleWithNoNameAfterItIsAMistake) {
  for (const char* f : {"np.&", "x + math.", "numpy.(x)"})
    EXPECT_THAT(errors_of(scene_of(f)), HasSubstr("a name must follow the dot")) << f;
}

TEST(Notation, SurprisesGetAWarningAndNothingElseDoes) {
  const std::string torus = "(sqrt(x^2 + y^2) - R)^2 + z^2 - 0.1";
  EXPECT_THAT(warnings_of(scene_of(torus)), AllOf(HasSubstr("s.yaml:2:"), HasSubstr("R is not defined")));
  EXPECT_EQ(warnings_of(scene_of(torus, "parameters: {R: 0.6}")), "");
  EXPECT_THAT(warnings_of(scene_of("x^(2/3) + y^(2/3) + z^(2/3) - 1")), HasSubstr("negative"));
  EXPECT_EQ(warnings_of(scene_of("|x|^(2/3) + (y^2 + z^2)^(1/3) - 1")), "");
  const std::string hidden = "0.3 - x^2 - y^2 - z^4";
  EXPECT_THAT(warnings_of(scene_of(hidden)), AllOf(HasSubstr("negate f"), HasSubstr("thickness")));
  EXPECT_EQ(warnings_of(scene_of(hidden, "thickness: 0.02")), "");
}

}  // namespace
}  // namespace beltrace
