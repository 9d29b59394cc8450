#include "field/formula/functions.h"

#include <fmt/format.h>

#include <algorithm>

#include "field/formula/special_functions.h"
#include "math/number.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Id = Graph::Id;
using Arguments = Function::Arguments;

/// sqrt or log, whose argument must not be negative.
Id guarded(Expression& e, Op op, Id a) {
  if (const auto k = e.graph.constant_value(a)) return e.graph.constant(op == Op::sqrt ? sqrt(*k) : log(*k));
  if (!e.graph.never_negative(a)) e.domain.push_back(a);
  return e.graph.apply(op, a);
}

Id exponential(Expression& e, Id a) {
  const auto k = e.graph.constant_value(a);
  return k && e.has_variables && std::isfinite(*k) ? e.graph.exponential(*k) : e.graph.apply(Op::exp, a);
}

/// How to write a fractional power so that it holds for a negative base too.
std::string for_negative_bases(double exponent) {
  for (int denominator = 3; denominator < 100; denominator += 2) {
    const double numerator = std::round(exponent * denominator);
    if (abs(exponent * denominator - numerator) > 1e-9) continue;
    return fmt::format("for the real root, write {}abs(a)^({}/{})", std::fmod(numerator, 2) == 0 ? "" : "sign(a)*",
                       numerator, denominator);
  }
  return fmt::format("if that is not meant, write abs(a)^{:g}", exponent);
}

Id whole_power(Graph& g, Id base, unsigned n) {
  if (n <= 1) return n == 0 ? g.constant(1) : base;
  const Id even = g.apply(Op::square, whole_power(g, base, n / 2));
  return n % 2 == 0 ? even : g.apply(Op::multiply, even, base);
}

template <Op Operation>
Id unary(Expression& e, Arguments a) {
  return e.graph.apply(Operation, a[0]);
}

template <Op Operation>
Id chained(Expression& e, Arguments a) {
  Id result = a[0];
  for (const Id next : a.subspan(1)) result = e.graph.apply(Operation, result, next);
  return result;
}

template <int Base>
Id logarithm(Expression& e, Arguments a) {
  return e.graph.linear(guarded(e, Op::log, a[0]), Base == 0 ? 1 : 1 / log(Base));
}

/// cosh for Op::add, sinh for Op::subtract.
template <Op Operation>
Id hyperbolic(Expression& e, Arguments a) {
  Graph& g = e.graph;
  const Id rising = g.apply(Op::exp, a[0]);
  return g.linear(g.apply(Operation, rising, g.apply(Op::exp, g.linear(a[0], -1))), 0.5);
}

Id hyperbolic_tangent(Expression& e, Arguments a) {
  return e.graph.linear(e.graph.apply(Op::logistic, e.graph.linear(a[0], 2)), 2, -1);
}

/// The odd function that is `of_magnitude` of |a|.
template <class Build>
Id odd(Expression& e, Id a, const Build& of_magnitude) {
  const Id magnitude = of_magnitude(e.graph.apply(Op::abs, a));
  return e.graph.apply(Op::multiply, e.graph.apply(Op::sign, a), magnitude);
}

Id cube_root(Expression& e, Arguments a) {
  return odd(e, a[0], [&](Id magnitude) { return power(e, magnitude, e.graph.constant(1.0 / 3)); });
}

Id inverse_sinh(Expression& e, Arguments a) {
  Graph& g = e.graph;
  const Id root = g.apply(Op::sqrt, g.linear(g.apply(Op::square, a[0]), 1, 1));
  return odd(e, a[0], [&](Id magnitude) { return g.apply(Op::log, g.apply(Op::add, magnitude, root)); });
}

Id inverse_cosh(Expression& e, Arguments a) {
  Graph& g = e.graph;
  const Id below = guarded(e, Op::sqrt, g.linear(a[0], 1, -1));
  const Id root = g.apply(Op::multiply, below, g.apply(Op::sqrt, g.linear(a[0], 1, 1)));
  return g.apply(Op::log, g.apply(Op::add, a[0], root));
}

Id inverse_tanh(Expression& e, Arguments a) {
  const Id above = guarded(e, Op::log, e.graph.linear(a[0], 1, 1));
  return e.graph.linear(e.graph.apply(Op::subtract, above, guarded(e, Op::log, e.graph.linear(a[0], -1, 1))), 0.5);
}

/// One of sin, cos and 1 over another; Op::constant stands for 1.
template <Op Above, Op Below>
Id ratio(Expression& e, Arguments a) {
  const Id above = Above == Op::constant ? e.graph.constant(1) : e.graph.apply(Above, a[0]);
  return quotient(e, above, e.graph.apply(Below, a[0]));
}

/// The quadratic blend that `smooth` makes, of width a[2].
template <Op Operation>
Id smooth_extreme(Expression& e, Arguments a) {
  Graph& g = e.graph;
  const Id sharp = g.apply(Operation, a[0], a[1]);
  if (g.constant_value(a[2]).value_or(1) <= 0) return sharp;
  const Id room = g.apply(Op::subtract, a[2], g.apply(Op::abs, g.apply(Op::subtract, a[0], a[1])));
  const Id fillet = quotient(e, g.apply(Op::square, g.apply(Op::max, room, g.constant(0))), a[2]);
  return g.apply(Op::add, sharp, g.linear(fillet, Operation == Op::min ? -0.25 : 0.25));
}

Id arcsine(Expression& e, Arguments a) {
  return e.graph.apply(Op::atan2, a[0],
                       guarded(e, Op::sqrt, e.graph.linear(e.graph.apply(Op::square, a[0]), -1, 1)));
}

Id modulo(Expression& e, Arguments a) {
  const Id wraps = e.graph.apply(Op::floor, quotient(e, a[0], a[1]));
  return e.graph.apply(Op::subtract, a[0], e.graph.apply(Op::multiply, wraps, a[1]));
}

Id hypotenuse(Expression& e, Arguments a) {
  return e.graph.apply(Op::sqrt, e.graph.length_squared({a[0], a[1], a.size() > 2 ? a[2] : e.graph.constant(0)}));
}

Id clamped(Graph& g, Id a, Id low, Id high) { return g.apply(Op::min, g.apply(Op::max, a, low), high); }

Id smooth_step(Expression& e, Arguments a) {
  Graph& g = e.graph;
  const Id width = g.apply(Op::subtract, a[1], a[0]);
  const Id zero = g.constant(0);
  const Id one = g.constant(1);
  const Id share = clamped(g, quotient(e, g.apply(Op::subtract, a[2], a[0]), width), zero, one);
  const Id squared = g.apply(Op::square, share);
  return g.apply(Op::multiply, squared, g.linear(share, -2, 3));
}

Id mixed(Expression& e, Arguments a) {
  Graph& g = e.graph;
  return g.apply(Op::add, a[0], g.apply(Op::multiply, g.apply(Op::subtract, a[1], a[0]), a[2]));
}

}  // namespace

Id quotient(Expression& e, Id a, Id b) {
  if (!e.graph.constant_value(b)) e.divisors.push_back(b);
  return e.graph.divide(a, b);
}

Id power(Expression& e, Id base, Id exponent, size_t offset) {
  constexpr double greatest_whole = 1e9;
  Graph& g = e.graph;
  const auto n = g.constant_value(exponent);
  if (const auto k = g.constant_value(base); k && n) {
    const double size = *n * log(abs(*k));
    const bool folds = !e.has_variables || !std::isfinite(size) || g.constant_value(g.exponential(size));
    return folds ? g.constant(std::pow(*k, *n)) : g.linear(g.exponential(size), std::pow(sign(*k), *n));
  }
  if (n && *n > 0 && *n != floor(*n) && !g.never_negative(base)) {
    e.doubts.push_back(
        {offset,
         "a fractional power is undefined where its base a is negative, so those values are dropped; " +
             for_negative_bases(*n),
         base});
  }
  if (n && *n < 0) {
    if (!g.constant_value(base)) e.divisors.push_back(base);
    return g.apply(Op::reciprocal, power(e, base, g.constant(-*n), offset));
  }
  if (n && *n <= greatest_whole && *n == floor(*n)) return whole_power(g, base, static_cast<unsigned>(*n));
  if (n && *n <= 512 && 2 * *n == floor(2 * *n)) {
    return whole_power(g, guarded(e, Op::sqrt, base), static_cast<unsigned>(2 * *n));
  }
  return g.apply(Op::exp, g.apply(Op::multiply, exponent, guarded(e, Op::log, base)));
}

std::span<const Function> functions() {
  constexpr size_t many = 1000;
  static const std::vector<Function> table{
      {"abs", 1, 1, unary<Op::abs>},
      {"acos", 1, 1, [](Expression& e, Arguments a) { return e.graph.linear(arcsine(e, a), -1, pi / 2); }},
      {"acosh", 1, 1, inverse_cosh},
      {"asin", 1, 1, arcsine},
      {"asinh", 1, 1, inverse_sinh},
      {"atan", 1, 1,
       [](Expression& e, Arguments a) { return e.graph.apply(Op::atan2, a[0], e.graph.constant(1)); }},
      {"atan2", 2, 2, chained<Op::atan2>},
      {"atanh", 1, 1, inverse_tanh},
      {"besselj", 2, 2, bessel_j, true},
      {"cbrt", 1, 1, cube_root},
      {"ceil", 1, 1,
       [](Expression& e, Arguments a) {
         return e.graph.linear(e.graph.apply(Op::floor, e.graph.linear(a[0], -1)), -1);
       }},
      {"clamp", 3, 3, [](Expression& e, Arguments a) { return clamped(e.graph, a[0], a[1], a[2]); }},
      {"cos", 1, 1, unary<Op::cos>},
      {"cosh", 1, 1, hyperbolic<Op::add>},
      {"cot", 1, 1, ratio<Op::cos, Op::sin>},
      {"csc", 1, 1, ratio<Op::constant, Op::sin>},
      {"erf", 1, 1, error_function, true},
      {"exp", 1, 1, [](Expression& e, Arguments a) { return exponential(e, a[0]); }},
      {"exp2", 1, 1, [](Expression& e, Arguments a) { return exponential(e, e.graph.linear(a[0], log(2.0))); }},
      {"expm1", 1, 1, [](Expression& e, Arguments a) { return e.graph.linear(exponential(e, a[0]), 1, -1); }},
      {"floor", 1, 1, unary<Op::floor>},
      {"hypot", 2, 3, hypotenuse},
      {"laguerre", 3, 3, laguerre, true},
      {"ln", 1, 1, logarithm<0>},
      {"log", 1, 1, logarithm<0>},
      {"log10", 1, 1, logarithm<10>},
      {"log1p", 1, 1, [](Expression& e, Arguments a) { return guarded(e, Op::log, e.graph.linear(a[0], 1, 1)); }},
      {"log2", 1, 1, logarithm<2>},
      {"logaddexp", 2, 2,
       [](Expression& e, Arguments a) {
         const Id first = exponential(e, a[0]);
         return e.graph.apply(Op::log, e.graph.apply(Op::add, first, exponential(e, a[1])));
       }},
      {"max", 2, many, chained<Op::max>},
      {"min", 2, many, chained<Op::min>},
      {"mix", 3, 3, mixed},
      {"mod", 2, 2, modulo},
      {"noise", 3, 3, noise, true},
      {"pow", 2, 2, [](Expression& e, Arguments a) { return power(e, a[0], a[1]); }},
      {"sec", 1, 1, ratio<Op::constant, Op::cos>},
      {"sign", 1, 1, unary<Op::sign>},
      {"sin", 1, 1, unary<Op::sin>},
      {"sinh", 1, 1, hyperbolic<Op::subtract>},
      {"smax", 3, 3, smooth_extreme<Op::max>},
      {"smin", 3, 3, smooth_extreme<Op::min>},
      {"smoothstep", 3, 3, smooth_step},
      {"sqrt", 1, 1, [](Expression& e, Arguments a) { return guarded(e, Op::sqrt, a[0]); }},
      {"square", 1, 1, unary<Op::square>},
      {"tan", 1, 1, ratio<Op::sin, Op::cos>},
      {"tanh", 1, 1, hyperbolic_tangent},
      {"ylm", 2, 2, spherical_harmonic, true},
  };
  return table;
}

const Function* find_function(std::string_view name) {
  static const std::map<std::string, std::string> other_names{
      {"absolute", "abs"}, {"fabs", "abs"},    {"ceiling", "ceil"}, {"clip", "clamp"}, {"cuberoot", "cbrt"},
      {"maximum", "max"},  {"minimum", "min"}, {"power", "pow"},    {"cosec", "csc"}};
  std::string own = ascii_lower(name);
  if (own.starts_with("arc")) own.replace(0, 3, "a");
  if (const auto other = other_names.find(own); other != other_names.end()) own = other->second;
  const auto found = std::ranges::find(functions(), own, &Function::name);
  return found != functions().end() ? &*found : nullptr;
}

}  // namespace beltrace
