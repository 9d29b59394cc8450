// Space curves, and where to sample them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "math/quaternion.h"

namespace beltrace {

inline constexpr size_t max_curve_samples = 2'000'000;  ///< And so many more for each knot:
inline constexpr size_t samples_a_knot = 32;
inline constexpr size_t max_samples_between_knots = 100'000;

struct CurvePoint {
  double t = 0;
  Vec position;
  Vec velocity;      ///< Zero where the curve stands still.
  Vec normal{};      ///< Frenet's, if that is wanted. Zero where the curve is straight.
  double size = 0;   ///< Of whatever is swept along it.
  double depth = 0;  ///< In four dimensions.
  Quaternion frame{};
};

struct Curve {
  /// Nothing where it is undefined. Its position is not finite at a pole.
  std::function<std::optional<CurvePoint>(double)> at;
  std::vector<double> knots;  ///< From the first t to the last. No feature may hide between two of them.

  double span() const { return knots.back() - knots.front(); }
};

std::vector<double> even_steps(double from, double to, int steps);

/// How closely samples must follow a curve.
struct Fineness {
  double allowed;  ///< How far the position or the size may stray from a straight line between two samples.
  double most_turn = infinity;
  double most_depth = infinity;  ///< Between two samples.
  /// The angle between two samples' frames.
  std::function<double(const CurvePoint&, const CurvePoint&)> turn{};
  bool may_settle = false;  ///< Once it has had many samples it gets no more, in place of an error.
};

using CurvePiece = std::vector<CurvePoint>;

/// The knots' points, and as many between them as it takes. A piece ends at a jump, and at the rim of where the
/// curve is defined. A corner or a cusp lies between two samples that are about `allowed` apart. `at_knots` is the
/// curve at each knot. Throws InputError at a pole, or past the limit on samples.
std::vector<CurvePiece> sample_curve(const Curve& curve, std::span<const std::optional<CurvePoint>> at_knots,
                                     const Fineness& fineness);

/// Whether a curve or a surface goes on for ever as a place is approached, if only as a logarithm does. `beside`
/// gives its point at a distance from there, as a share of the range. Its last steps must be longer than `least`.
bool diverges(const std::function<std::optional<Quaternion>(double)>& beside, double least);

}  // namespace beltrace
