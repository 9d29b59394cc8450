#pragma once

#include <algorithm>

#include "math/vec.h"

namespace beltrace {

/// All the numbers from `low` to `high`, which may be infinite. It bounds a formula over a box, where AffineForm
/// bounds one along a line. Rounding is not directed.
struct Interval {
  double low = 0;
  double high = 0;

  Interval() = default;
  explicit Interval(double x) : low(x), high(x) {}
  Interval(double low, double high) : low(low), high(high) {}

  static Interval everything() { return {-infinity, infinity}; }
  double width() const { return high - low; }
  bool holds(double x) const { return low <= x && x <= high; }

  friend Interval operator-(const Interval& a) { return {-a.high, -a.low}; }
  friend Interval operator+(const Interval& a, const Interval& b) {
    return {max(a.low + b.low, -infinity), min(a.high + b.high, infinity)};  // ∞ - ∞ is anything.
  }
  friend Interval operator-(const Interval& a, const Interval& b) { return a + -b; }
  friend Interval operator*(const Interval& a, const Interval& b) {
    const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
    const double p = times(a.low, b.low), q = times(a.low, b.high), r = times(a.high, b.low),
                 s = times(a.high, b.high);
    return {min(min(p, q), min(r, s)), max(max(p, q), max(r, s))};
  }
  friend Interval operator/(const Interval& a, const Interval& b) { return a * reciprocal(b); }
  friend Interval operator+(const Interval& a, double s) { return a + Interval(s); }
  friend Interval operator*(const Interval& a, double s) {
    if (!std::isnormal(s)) return a * Interval(s);
    return {min(a.low * s, a.high * s), max(a.low * s, a.high * s)};
  }

  friend Interval min(const Interval& a, const Interval& b) { return {min(a.low, b.low), min(a.high, b.high)}; }
  friend Interval max(const Interval& a, const Interval& b) { return {max(a.low, b.low), max(a.high, b.high)}; }
  friend Interval abs(const Interval& a) { return {max(max(a.low, -a.high), 0.0), max(a.high, -a.low)}; }
  friend Interval sign(const Interval& a) { return {sign(a.low), sign(a.high)}; }
  friend Interval floor(const Interval& a) { return {floor(a.low), floor(a.high)}; }
  friend Interval square(const Interval& a) { return {square(abs(a).low), square(abs(a).high)}; }
  friend Interval reciprocal(const Interval& a) {
    if (!a.holds(0)) return {1 / a.high, 1 / a.low};
    return a.low == 0 ? Interval(1 / abs(a.high), infinity) : everything();
  }
  friend Interval sqrt(const Interval& a) { return {sqrt(a.low), sqrt(a.high)}; }
  friend Interval exp(const Interval& a) { return {exp(a.low), exp(a.high)}; }
  friend Interval log(const Interval& a) { return {log(a.low), log(a.high)}; }
  friend std::pair<Interval, Interval> sin_cos(const Interval& a) { return {cosine(a + -pi / 2), cosine(a)}; }
  friend Interval atan2(const Interval& y, const Interval& x) {
    if (x.low <= 0 && y.holds(0)) return {-pi, pi};
    const auto [least, most] =
        std::minmax({atan2(y.low, x.low), atan2(y.low, x.high), atan2(y.high, x.low), atan2(y.high, x.high)});
    return {least, most};
  }

 private:
  static Interval cosine(const Interval& a) {
    if (!(a.width() < 2 * pi)) return {-1, 1};
    const auto reaches = [&](double angle) { return angle + 2 * pi * floor((a.high - angle) / (2 * pi)) >= a.low; };
    const double first = std::cos(a.low);
    const double last = std::cos(a.high);
    return {reaches(pi) ? -1 : min(first, last), reaches(0) ? 1 : max(first, last)};
  }
};

inline Vec3<Interval> box_between(const Vec& low, const Vec& high) {
  return {{low.x, high.x}, {low.y, high.y}, {low.z, high.z}};
}

}  // namespace beltrace
