#pragma once

#include "field/formula/graph.h"
#include "field/formula/spline_table.h"
#include "field/solid_distance.h"
#include "math/wide_range.h"

namespace beltrace {

template <class T>
T at_least(const T& a, double least) {
  if constexpr (is_affine_form<T>) {
    return a;  // An affine form's sqrt and log clamp more tightly themselves.
  } else {
    return max(a, T(least));
  }
}

template <class T>
T angle_of(const T& y, const T& x) {
  return atan2(y, x);
}

/// Calls `use` with the meaning of a term's operation as a generic function of two numbers; the second may be
/// ignored. This is for every operation from `square` to `meet`.
template <class Use>
void with_operation(const Graph::Term& term, const Use& use) {
  switch (term.op) {
    case Op::square: return use([](const auto& a, const auto&) { return square(a); });
    case Op::reciprocal: return use([](const auto& a, const auto&) { return reciprocal(a); });
    case Op::sqrt: return use([](const auto& a, const auto&) { return sqrt(at_least(a, 0)); });
    case Op::log: return use([](const auto& a, const auto&) { return log(at_least(a, 1e-30)); });
    case Op::exact_log: return use([](const auto& a, const auto&) { return log(at_least(a, 0)); });
    case Op::exp: return use([](const auto& a, const auto&) { return exp(a); });
    case Op::abs: return use([](const auto& a, const auto&) { return abs(a); });
    case Op::sign: return use([](const auto& a, const auto&) { return sign(a); });
    case Op::floor: return use([](const auto& a, const auto&) { return floor(a); });
    case Op::sin: return use([](const auto& a, const auto&) { return sin_cos(a).first; });
    case Op::cos: return use([](const auto& a, const auto&) { return sin_cos(a).second; });
    case Op::logistic: return use([](const auto& a, const auto&) { return logistic(a); });
    case Op::magnitude: return use([](const auto& a, const auto&) { return magnitude(a); });
    case Op::mantissa: return use([](const auto& a, const auto&) { return mantissa(a); });
    case Op::spline: return use([&spline = *term.spline](const auto& a, const auto&) { return spline(a); });
    case Op::add: return use([](const auto& a, const auto& b) { return a + b; });
    case Op::subtract: return use([](const auto& a, const auto& b) { return a - b; });
    case Op::multiply: return use([](const auto& a, const auto& b) { return a * b; });
    case Op::min: return use([](const auto& a, const auto& b) { return min(a, b); });
    case Op::max: return use([](const auto& a, const auto& b) { return max(a, b); });
    case Op::atan2: return use([](const auto& a, const auto& b) { return atan2(a, b); });
    case Op::angle: return use([](const auto& a, const auto& b) { return angle_of(a, b); });
    case Op::log_sum: return use([](const auto& a, const auto& b) { return log_sum(a, b); });
    case Op::meet: return use([](const auto& a, const auto& b) { return meet(a, b); });
    default: return;
  }
}

/// The meaning of a term with three operands.
template <class T>
T look_up_at(const Graph::Term& term, const Vec3<T>& p) {
  return term.op == Op::grid ? (*term.grid)(p) : (*term.solid)(p);
}

}  // namespace beltrace
