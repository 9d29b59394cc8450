// Operations for numbers that may be far past the range of floats, and for those of which only the sign matters.
// Each is given for plain numbers, and then for the number types that need a form of their own.
#pragma once

#include "math/affine_form.h"
#include "math/dual.h"
#include "math/interval.h"

namespace beltrace {

/// e to the minus this is near the least normal float. Weights stop there, so that they never erase a sign.
inline constexpr double faintest_weight = 80;

/// 1 / (1 + e⁻ᵃ), to its full precision near 0.
template <class T>
T logistic(const T& a) {
  const T small = exp(max(-abs(a), T(-faintest_weight)));
  return select(a < T(0.0), small, T(1.0)) / (1.0 + small);
}

template <class T>
Dual<T> logistic(const Dual<T>& a) {
  const T lesser = logistic(-abs(a.value));
  return {select(a.value < T(0.0), lesser, 1.0 - lesser), a.gradient * (lesser * (1.0 - lesser))};
}

template <class T, class Slopes>
AffineForm<T, Slopes> logistic(const AffineForm<T, Slopes>& a) {
  const T r = a.radius();
  const T lesser = logistic(-abs(a.centre));
  const T slope = lesser * (1.0 - lesser);
  // The second derivative is under the first, which grows by under 1 + 1.72 r within r ≤ 1 of the centre.
  const T bend = min(slope * (1.0 + r * 1.72), T(0.1)) * r * r * 0.5;
  const AffineForm<T, Slopes> tangent{select(a.centre < T(0.0), lesser, 1.0 - lesser), a.slope * slope,
                                      a.error * slope + bend};
  if (!any(!(r < T(1.0)))) return tangent;
  const auto ends = AffineForm<T, Slopes>::between(logistic(max(a.low(), T(-faintest_weight))),
                                                   logistic(min(a.high(), T(faintest_weight))));
  return select(r < T(1.0), tangent, ends);
}

inline Interval logistic(const Interval& a) { return {logistic(a.low), logistic(a.high)}; }

/// ln(eᵃ + eᵇ).
template <class T>
T log_sum(const T& a, const T& b) {
  return max(a, b) + log(1.0 + exp(max(-abs(a - b), T(-faintest_weight))));
}

template <class T>
Dual<T> log_sum(const Dual<T>& a, const Dual<T>& b) {
  return {log_sum(a.value, b.value),
          a.gradient * logistic(a.value - b.value) + b.gradient * logistic(b.value - a.value)};
}

/// It is convex. Where a - b varies little, it lies just above its tangent plane; elsewhere, just above max(a, b).
template <class T, class Slopes>
AffineForm<T, Slopes> log_sum(const AffineForm<T, Slopes>& a, const AffineForm<T, Slopes>& b) {
  const AffineForm<T, Slopes> difference = a - b;
  const T r = difference.radius();
  const auto narrow = r < T(2.0);
  const T apart = select(narrow, abs(difference.centre), max(abs(difference.centre) - r, T(0.0)));
  const T small = exp(-min(apart, T(faintest_weight)));
  const T above_max = log(1.0 + small);

  const T lesser = small / (1.0 + small);
  const T share = select(difference.centre < T(0.0), lesser, 1.0 - lesser);
  // The second derivative grows by under 1 + 3.2 r within r ≤ 2 of the centre.
  const T half_bend = min(lesser * (1.0 - lesser) * (1.0 + r * 3.2), T(0.25)) * r * r * 0.25;
  const AffineForm<T, Slopes> tangent{max(a.centre, b.centre) + above_max + half_bend, mix(b.slope, a.slope, share),
                                      mix(b.error, a.error, share) + half_bend};
  if (!any(!narrow)) return tangent;

  const AffineForm<T, Slopes> chord = max(a, b);
  const auto level = AffineForm<T, Slopes>::between(max(a.low(), b.low()), max(a.high(), b.high()));
  const auto greater = select(level.error < chord.error && r < T(infinity), level, chord);
  return select(narrow, tangent, greater + AffineForm<T, Slopes>::between(T(0.0), above_max));
}

inline Interval log_sum(const Interval& a, const Interval& b) {
  return {log_sum(a.low, b.low), log_sum(a.high, b.high)};
}

/// A positive number of about a's size, which counts as a constant: it has no slope and no error.
template <class T>
T magnitude(const T& a) {
  return abs(a) + 1e-30;
}

template <class T>
Dual<T> magnitude(const Dual<T>& a) {
  return Dual<T>(magnitude(a.value) + largest(abs(a.gradient)) * 1e-15);
}

template <class T, class Slopes>
AffineForm<T, Slopes> magnitude(const AffineForm<T, Slopes>& a) {
  return AffineForm<T, Slopes>(magnitude(a.centre) + a.radius());
}

inline Interval magnitude(const Interval& a) { return abs(a) + 1e-30; }

/// a over its magnitude().
template <class T>
T mantissa(const T& a) {
  return a / magnitude(a);
}

template <class T>
Dual<T> mantissa(const Dual<T>& a) {
  return a * reciprocal(magnitude(a).value);
}

template <class T, class Slopes>
AffineForm<T, Slopes> mantissa(const AffineForm<T, Slopes>& a) {
  return a * reciprocal(magnitude(a).centre);
}

inline Interval mantissa(const Interval& /*a*/) { return {-1, 1}; }

/// The signed distance to where a is zero, roughly: its value over the greatest part of its gradient.
template <class T>
T rough_distance(const Dual<T>& a) {
  return a.value / (largest(abs(a.gradient)) + 1e-37);
}

/// Something with the sign of max(a, b), for an intersection of fields whose scales have nothing in common.
/// Where b is positive, a need not be a number.
template <class T>
T meet(const T& a, const T& b) {
  return max(a, b);
}

/// Near the surface, the one whose own surface it is.
template <class T>
Dual<T> meet(const Dual<T>& a, const Dual<T>& b) {
  return select(rough_distance(b) < rough_distance(a), a, b);
}

/// The one that decides the sign, as long as the other's sign is beyond doubt.
template <class T, class Slopes>
AffineForm<T, Slopes> meet(const AffineForm<T, Slopes>& a, const AffineForm<T, Slopes>& b) {
  const auto certain = [](const AffineForm<T, Slopes>& x) { return abs(x.centre) > x.radius() * 1.000001; };
  const auto a_certain = certain(a);
  const auto b_certain = certain(b);
  const auto a_positive = a.centre > T(0.0);
  const auto b_positive = b.centre > T(0.0);
  const auto take_b = (b_certain && b_positive) || (!b_certain && a_certain && !a_positive);
  const AffineForm<T, Slopes> decisive = select(take_b, b, a);
  const auto settled = a_certain || b_certain;
  return any(!settled) ? select(settled, decisive, max(mantissa(a), mantissa(b))) : decisive;
}

}  // namespace beltrace
