// The curves that scenes give, in four dimensions. Most are at w = 0.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "mesh/parametric.h"

namespace beltrace {

/// So many even steps are the least that a formula is looked at.
inline constexpr int usual_segments = 1200;

struct CurvePath {
  struct Point {
    Quaternion position, velocity;
  };

  std::function<std::optional<Point>(double)> at;  ///< As for a Curve.
  std::vector<double> knots;
};

/// The separate curves of one path. Each is made by the thread that draws it.
using CurvePaths = std::vector<std::function<CurvePath()>>;

/// The formulas' first variable is t.
CurvePath formula_path(const std::array<Expression, 4>& formulas, double from, double to);

using PointList = std::vector<Quaternion>;

/// A curve for each run of points with no NaN among them. t counts the points from 0. With `is_smooth` it is the C²
/// spline whose knots are spaced by the roots of the chords, and so ties no loops. Without, it is the chords.
CurvePaths point_paths(PointList points, bool closed, bool is_smooth);

}  // namespace beltrace
