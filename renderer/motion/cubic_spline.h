#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

namespace beltrace {

/// The interval of the increasing `knots` that holds `t`; the first or last if none does. Needs two knots.
inline size_t segment_at(const std::vector<double>& knots, double t) {
  return static_cast<size_t>(std::upper_bound(knots.begin() + 1, knots.end() - 1, t) - knots.begin()) - 1;
}

/// That interval, and how far along it `t` is, from 0 to 1.
inline std::pair<size_t, double> place_among(const std::vector<double>& knots, double t) {
  const size_t i = segment_at(knots, t);
  return {i, std::clamp((t - knots[i]) / (knots[i + 1] - knots[i]), 0.0, 1.0)};
}

/// De Casteljau's construction, with `blend(a, b, u)` in place of the straight line.
template <class Point, size_t Count, class Blend>
Point de_casteljau(std::array<Point, Count> points, double u, const Blend& blend) {
  for (size_t n = Count - 1; n > 0; --n) {
    for (size_t i = 0; i < n; ++i) points[i] = blend(points[i], points[i + 1], u);
  }
  return points[0];
}

/// The C² cubic through points at increasing knots, with no curvature at its ends.
template <class Point>
class CubicSpline {
 public:
  CubicSpline(std::vector<double> knots, std::vector<Point> points)
      : knots_(std::move(knots)), points_(std::move(points)), slopes_(points_.size()) {
    // Equal second derivatives at each knot give a tridiagonal system for the slopes.
    const size_t n = points_.size();
    std::vector<double> upper(n);
    for (size_t i = 0; i < n; ++i) {
      const size_t previous = i > 0 ? i - 1 : i;
      const size_t next = i + 1 < n ? i + 1 : i;
      const double left = previous == i ? 0 : 1 / (knots_[i] - knots_[previous]);
      const double right = next == i ? 0 : 1 / (knots_[next] - knots_[i]);
      const Point sum =
          (points_[i] - points_[previous]) * (3 * left * left) + (points_[next] - points_[i]) * (3 * right * right);
      const double pivot = 2 * (left + right) - left * upper[previous];
      upper[i] = right / pivot;
      slopes_[i] = (sum - slopes_[previous] * left) * (1 / pivot);
    }
    for (size_t i = n - 1; i-- > 0;) slopes_[i] = slopes_[i] - slopes_[i + 1] * upper[i];
  }

  /// Between uneven points the spline may run backwards, though they go on. There it takes the slope of the
  /// parabola through three of them, and is only C¹.
  void keep_forwards() {
    for (size_t i = 1; i + 1 < points_.size(); ++i) {
      const Point before = points_[i] - points_[i - 1], after = points_[i + 1] - points_[i];
      if (dot(before, after) <= 0 || dot(slopes_[i], before) > 0 || dot(slopes_[i], after) > 0) continue;
      const double left = knots_[i] - knots_[i - 1], right = knots_[i + 1] - knots_[i];
      slopes_[i] = (before * (right / left) + after * (left / right)) * (1 / (left + right));
    }
  }

  std::array<Point, 4> bezier(size_t segment) const {
    const double third = (knots_[segment + 1] - knots_[segment]) / 3;
    return {points_[segment], points_[segment] + slopes_[segment] * third,
            points_[segment + 1] - slopes_[segment + 1] * third, points_[segment + 1]};
  }

  Point at(double t) const {
    const size_t i = segment_at(knots_, t);
    return de_casteljau(bezier(i), (t - knots_[i]) / (knots_[i + 1] - knots_[i]),
                        [](const Point& a, const Point& b, double u) { return a + (b - a) * u; });
  }

 private:
  std::vector<double> knots_;
  std::vector<Point> points_;
  std::vector<Point> slopes_;
};

}  // namespace beltrace
