// The vocabulary of generic arithmetic, for plain doubles.
//
// Shapes, deformations, materials and lights are templates over a number type: double, Lanes (SIMD), Dual
// (derivatives) or AffineForm (ranges). Each of those offers the functions below, found by argument lookup.
// Generic code never branches on a value: it calls select().
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

namespace beltrace {

inline constexpr double pi = 3.141592653589793238;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double radians(double angle) { return angle * (pi / 180); }
constexpr double degrees(double angle) { return angle * (180 / pi); }

using std::abs;
using std::atan2;
using std::exp;
using std::floor;
using std::log;
using std::sqrt;

constexpr double min(double a, double b) { return a < b ? a : b; }
constexpr double max(double a, double b) { return a > b ? a : b; }
constexpr double select(bool condition, double a, double b) { return condition ? a : b; }
constexpr bool any(bool condition) { return condition; }
constexpr double square(double x) { return x * x; }
constexpr double reciprocal(double x) { return 1 / x; }
/// Of a normal number: 1/√x, or up to 0.14% less where that is quicker.
inline double reciprocal_root_at_most(double x) { return 1 / std::sqrt(x); }
/// -1 below zero, otherwise 1.
constexpr double sign(double x) { return x < 0 ? -1 : 1; }
inline std::pair<double, double> sin_cos(double angle) { return {std::sin(angle), std::cos(angle)}; }

/// What comparing two T gives: bool, or a SIMD mask.
template <class T>
using MaskOf = decltype(std::declval<T>() < std::declval<T>());

template <class T, class Low, class High>
T clamp(const T& x, const Low& low, const High& high) {
  return min(max(x, T(low)), T(high));
}

template <class T, class S>
T mix(const T& a, const T& b, const S& share) {
  return a + (b - a) * share;
}

/// Halves the way from where `holds` is true to where it is false, and returns the two ends that are left.
template <class Point, class Test>
std::pair<Point, Point> bisect(Point yes, Point no, int halvings, const Test& holds) {
  for (int i = 0; i < halvings; ++i) (holds((yes + no) / 2) ? yes : no) = (yes + no) / 2;
  return {yes, no};
}

/// 3x² - 2x³, whose slope is at most 1.5 on [0, 1].
template <class T>
T smoothstep(const T& x) {
  return square(x) * (3.0 - 2.0 * x);
}

}  // namespace beltrace
