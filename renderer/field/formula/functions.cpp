#include "field/formula/functions.h"

#include "math/number.h"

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
  Graph& g = e.graph;
  const Id rising = g.apply(Op::exp, g.apply(Op::min, g.linear(a[0], 2), g.constant(40)));
  return g.linear(g.apply(Op::reciprocal, g.linear(rising, 1, 1)), -2, 1);
}

Id tangent(Expression& e, Arguments a) {
  const Id sine = e.graph.apply(Op::sin, a[0]);
  return quotient(e, sine, e.graph.apply(Op::cos, a[0]));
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

Id power(Expression& e, Id base, Id exponent) {
  Graph& g = e.graph;
  const auto n = g.constant_value(exponent);
  if (const auto k = g.constant_value(base); k && n) return g.constant(std::pow(*k, *n));
  if (n && *n < 0) {
    if (!g.constant_value(base)) e.divisors.push_back(base);
    return g.apply(Op::reciprocal, power(e, base, g.constant(-*n)));
  }
  if (n && *n <= 1024 && *n == floor(*n)) return whole_power(g, base, static_cast<unsigned>(*n));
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
      {"asin", 1, 1, arcsine},
      {"atan", 1, 1,
       [](Expression& e, Arguments a) { return e.graph.apply(Op::atan2, a[0], e.graph.constant(1)); }},
      {"atan2", 2, 2, chained<Op::atan2>},
      {"ceil", 1, 1,
       [](Expression& e, Arguments a) {
         return e.graph.linear(e.graph.apply(Op::floor, e.graph.linear(a[0], -1)), -1);
       }},
      {"clamp", 3, 3, [](Expression& e, Arguments a) { return clamped(e.graph, a[0], a[1], a[2]); }},
      {"cos", 1, 1, unary<Op::cos>},
      {"cosh", 1, 1, hyperbolic<Op::add>},
      {"exp", 1, 1, unary<Op::exp>},
      {"floor", 1, 1, unary<Op::floor>},
      {"hypot", 2, 3, hypotenuse},
      {"ln", 1, 1, logarithm<0>},
      {"log", 1, 1, logarithm<0>},
      {"log10", 1, 1, logarithm<10>},
      {"log2", 1, 1, logarithm<2>},
      {"max", 2, many, chained<Op::max>},
      {"min", 2, many, chained<Op::min>},
      {"mix", 3, 3, mixed},
      {"mod", 2, 2, modulo},
      {"pow", 2, 2, [](Expression& e, Arguments a) { return power(e, a[0], a[1]); }},
      {"sign", 1, 1, unary<Op::sign>},
      {"sin", 1, 1, unary<Op::sin>},
      {"sinh", 1, 1, hyperbolic<Op::subtract>},
      {"smoothstep", 3, 3, smooth_step},
      {"sqrt", 1, 1, [](Expression& e, Arguments a) { return guarded(e, Op::sqrt, a[0]); }},
      {"tan", 1, 1, tangent},
      {"tanh", 1, 1, hyperbolic_tangent},
  };
  return table;
}

}  // namespace beltrace
