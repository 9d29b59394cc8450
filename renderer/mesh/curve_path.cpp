#include "mesh/curve_path.h"

#include <deque>

#include "motion/cubic_spline.h"
#include "motion/curve.h"

namespace beltrace {
namespace {

bool is_finite(const Quaternion& q) { return std::isfinite(dot(q, q)); }

/// 0/0, as in sin(t)/t, and 0 · ∞ in a derivative, take their values from just within the range.
std::optional<CurvePath::Point> formula_point(const Parametric& formulas, double t, double from, double to) {
  const std::optional<Quaternion> exact = formulas.point({t, 0, 0});
  if (!exact) return std::nullopt;
  CurvePath::Point point{*exact, formulas.derivatives({t, 0, 0})[0]};
  if (is_finite(point.position) && is_finite(point.velocity)) return point;

  const double ahead = t + 1e-4 * (to - from);
  const double inwards = ahead < to && formulas.is_within({ahead, 0, 0}) ? to - from : from - to;
  const auto beside = [&](double share) { return formulas.point({t + share * inwards, 0, 0}); };
  const std::optional<Quaternion> near = beside(1e-6), far = beside(2e-6);
  if (!near || !far) return std::nullopt;
  if (!is_finite(point.position) && !diverges(beside, 0)) point.position = *near * 2 - *far;
  point.velocity = (*far - *near) * (1e6 / inwards);
  return point;
}

/// Samples can miss a narrow peak, or a short stretch where the curve is defined or is not. Intervals cannot.
std::vector<double> formula_knots(const Parametric& formulas, double from, double to) {
  constexpr size_t most_added = 20'000;
  std::vector<double> knots = even_steps(from, to, usual_segments);
  Bounds bounds;
  std::deque<Interval> cells;
  for (size_t i = 1; i < knots.size(); ++i) {
    cells.emplace_back(knots[i - 1], knots[i]);
    const auto p = formulas.point({knots[i], 0, 0});
    if (p && is_finite(*p)) bounds.include(p->v + splat(p->w));
  }
  const double allowed = bounds.empty() ? 0 : 0.005 * length(bounds.high - bounds.low);
  for (; !cells.empty() && knots.size() < most_added; cells.pop_front()) {
    const Interval cell = cells.front();
    const Vec3<Interval> box{cell, {}, {}};
    const Parametric::Extent extent = formulas.extent_in(box);
    if (extent == Parametric::Extent::nowhere || cell.width() < 1e-9 * (to - from)) continue;
    if (extent != Parametric::Extent::tangled && formulas.doubt_over(box).x <= allowed) continue;
    knots.push_back((cell.low + cell.high) / 2);
    cells.insert(cells.end(), {{cell.low, knots.back()}, {knots.back(), cell.high}});
  }
  std::ranges::sort(knots);
  return knots;
}

/// Through points that may repeat. A closed curve is the middle of an open one that goes on round: the effect of
/// the ends falls by a factor of two or more at each point.
class PointCurve {
 public:
  PointCurve(std::span<const Quaternion> points, bool closed, bool is_smooth) : closed_(closed) {
    PointList distinct;
    for (const Quaternion& p : points) {
      if (distinct.empty() || length(p - distinct.back()) > 1e-14 * length(p)) distinct.push_back(p);
      places_.push_back(distinct.size() - 1);
    }
    const size_t count = distinct.size() - (closed && distinct.size() > 1 ? 1 : 0);
    const size_t extra = closed && count > 1 ? 32 : 0;
    std::vector<double> knots;
    for (size_t i = 0; i < distinct.size() + 2 * extra; ++i) {
      points_.push_back(distinct[(i + extra * (count - 1)) % count]);
      knots.push_back(i > 0 ? knots.back() + std::sqrt(length(points_[i] - points_[i - 1])) : 0);
    }
    for (size_t& place : places_) place += extra;
    if (is_smooth && count > 1) spline_.emplace(std::move(knots), points_).keep_forwards();
  }

  /// `t` counts its own points.
  CurvePath::Point at(double t) const {
    const auto spans = static_cast<double>(places_.size() - 1);
    if (closed_ && (t < 0 || t > spans)) t -= spans * floor(t / spans);
    const double span = clamp(floor(t), 0, spans - 1);
    const double u = t - span;
    const size_t i = places_[static_cast<size_t>(span)];
    if (places_[static_cast<size_t>(span) + 1] == i) return {points_[i], {0, {}}};
    if (!spline_) return {mix(points_[i], points_[i + 1], u), points_[i + 1] - points_[i]};
    const auto [a, b, c, d] = spline_->bezier(i);
    const Quaternion middle = mix(b, c, u);
    const Quaternion before = mix(mix(a, b, u), middle, u), after = mix(middle, mix(c, d, u), u);
    return {mix(before, after, u), (after - before) * 3};
  }

 private:
  PointList points_;
  std::vector<size_t> places_;  ///< Among those, for each point that was given.
  std::optional<CubicSpline<Quaternion>> spline_;
  bool closed_;
};

}  // namespace

CurvePath formula_path(const std::array<Expression, 4>& formulas, double from, double to) {
  const Parametric parametric(formulas);
  return {[=](double t) { return formula_point(parametric, t, from, to); }, formula_knots(parametric, from, to)};
}

CurvePaths point_paths(PointList points, bool closed, bool is_smooth) {
  if (closed && !(length(points.front() - points.back()) == 0)) points.push_back(points.front());
  const auto all = std::make_shared<const PointList>(std::move(points));
  CurvePaths paths;
  for (size_t first = 0, end = 0; first < all->size(); first = end + 1) {
    for (end = first; end < all->size() && is_finite((*all)[end]);) ++end;
    if (end - first < 2) continue;
    paths.emplace_back([=, count = end - first]() -> CurvePath {
      constexpr int least_steps = 256;
      const PointCurve curve({&(*all)[first], count}, closed && count == all->size(), is_smooth);
      const auto from = static_cast<double>(first);
      const auto spans = static_cast<int>(count - 1);
      return {[curve, from](double t) { return curve.at(t - from); },
              even_steps(from, from + spans, spans * std::max(least_steps / spans, 1))};
    });
  }
  return paths;
}

}  // namespace beltrace
