#pragma once

#include <fmt/format.h>

#include <functional>

#include "support.h"

namespace beltrace {

/// A formula as text, and the same in the standard library's functions.
struct RandomFormula {
  std::string text;
  std::function<double(const Vec&)> value;
};

/// With `wild`, it may have poles, jumps and places where it is undefined.
inline RandomFormula random_formula(Random& random, int depth, bool wild) {
  if (depth == 0) {
    const Vec k = random.in_cube(2);
    const double offset = random.between(-0.7, 0.7);
    return {fmt::format("({}*x + {}*y + {}*z + {})", k.x, k.y, k.z, offset),
            [=](const Vec& p) { return dot(k, p) + offset; }};
  }
  using Meaning = double (*)(double, double);
  static const std::vector<std::pair<const char*, Meaning>> operations{
      {"({} + {})", [](double a, double b) { return a + b; }},
      {"({} - {})", [](double a, double b) { return a - b; }},
      {"({} * {})", [](double a, double b) { return a * b; }},
      {"({}^2 - {}^3)", [](double a, double b) { return a * a - b * b * b; }},
      {"(sin(3*{}) + cos({}))", [](double a, double b) { return std::sin(3 * a) + std::cos(b); }},
      {"(exp(-abs({})) * tanh({}))", [](double a, double b) { return std::exp(-std::abs(a)) * std::tanh(b); }},
      {"(sqrt(1 + {}^2) - log(3 + {}^2))",
       [](double a, double b) { return std::sqrt(1 + a * a) - std::log(3 + b * b); }},
      {"(atan({}) / (1 + {}^2))", [](double a, double b) { return std::atan(a) / (1 + b * b); }},
      {"min({}, {})", [](double a, double b) { return std::min(a, b); }},
      {"max({}, {})", [](double a, double b) { return std::max(a, b); }},
      {"({} / {})", [](double a, double b) { return a / b; }},
      {"(sqrt({}) - {})", [](double a, double b) { return std::sqrt(a) - b; }},
      {"(log({}) + tan({}))", [](double a, double b) { return std::log(a) + std::tan(b); }},
      {"atan2({}, {})", [](double a, double b) { return std::atan2(a, b); }},
      {"(floor({}) + asin({}))", [](double a, double b) { return std::floor(a) + std::asin(b); }},
  };
  const auto [pattern, meaning] = operations[random.below(wild ? operations.size() : 10)];
  const RandomFormula a = random_formula(random, depth - 1, wild);
  const RandomFormula b = random_formula(random, depth - 1, wild);
  return {fmt::format(fmt::runtime(pattern), a.text, b.text), [a, b, meaning = meaning](const Vec& p) {
            const double first = a.value(p);
            const double second = b.value(p);
            return std::isnan(first + second) ? first + second : meaning(first, second);
          }};
}

}  // namespace beltrace
