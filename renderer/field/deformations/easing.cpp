#include "field/deformations/easing.h"

#include <fmt/format.h>

#include "beltrace/error.h"

namespace beltrace {
namespace {

constexpr int most_pieces = 4096;
/// Near the rounding of floats, so that the solid is the formula's own to well within the tracer's tolerance.
constexpr double wanted_error = 3e-7;
/// What a corner may cost. It is under a degree of two whole turns.
constexpr double allowed_error = 1e-3;

void require_ends(const std::function<Easing::Sample(double)>& function) {
  for (const double end : {0.0, 1.0}) {
    if (const double value = function(end).value; !(abs(value - end) < 1e-6)) {
      throw InputError(
          fmt::format("the profile is {:.4g} at w = {:g}; make it 0 at w = 0, and 1 at w = 1", value, end));
    }
  }
}

}  // namespace

Easing::Easing(const std::function<Sample(double)>& function) {
  require_ends(function);
  for (int pieces = 64;; pieces *= 2) {
    const auto [error, where] = tabulate(function, pieces);
    if (error < (pieces < most_pieces ? wanted_error : allowed_error)) break;
    if (pieces < most_pieces) continue;
    throw InputError(fmt::format(
        "the profile jumps, stands upright or is undefined near w = {:.3f}; give it a finite slope there", where));
  }
  find_bounds();
}

std::pair<double, double> Easing::tabulate(const std::function<Sample(double)>& function, int pieces) {
  pieces_ = pieces;
  // Slopes are by u. Where the chain rule gives 0 · ∞, a difference stands in.
  const auto knot = [&](int i) -> Sample {
    const auto [value, slope] = function(i / pieces_);
    const bool is_end = i == 0 || i == pieces;
    if (std::isfinite(slope))
      return {is_end ? i / pieces_ : value, is_end && abs(slope) < 1e-6 ? 0 : slope / pieces};
    const int step = i < pieces ? 1 : -1;
    return {value, (function((i + step) / pieces_).value - value) * step};
  };
  has_flat_ends_ = knot(0).slope == 0 && knot(pieces).slope == 0;
  table_.assign(pieces, {});
  for (int i = 0; i < pieces; ++i) {
    const Sample a = knot(i);
    const Sample b = knot(i + 1);
    const double rise = b.value - a.value;
    const std::array power{a.value, a.slope, 3 * rise - 2 * a.slope - b.slope, a.slope + b.slope - 2 * rise};
    for (size_t k = 0; k < power.size(); ++k) table_[i].values[k] = static_cast<float>(power[k]);
  }

  // As many places for any size of table, so that a narrow bump is not missed by a small one.
  constexpr int places = 2 * most_pieces;
  std::pair worst{0.0, 0.0};
  for (int i = 0; i < places; ++i) {
    const double w = (i + 0.5) / places;
    const double value = function(w).value;
    if (value < -1e-6 || value > 1 + 1e-6)
      throw InputError(fmt::format("the profile is {:.7g} at w = {:.3f}; keep it from 0 to 1", value, w));
    const double error = abs((*this)(w)-value);
    worst = std::max(worst, {std::isnan(error) ? infinity : error, w});
  }
  return worst;
}

void Easing::find_bounds() {
  parabola_ = has_flat_ends_ ? 0 : infinity;
  for (size_t i = 0; i < table_.size(); ++i) {
    const auto c = fetch(table_.data(), static_cast<uint32_t>(i));
    // f′ lies in the hull of its Bézier points, and f″ is linear.
    const double slope = pieces_ * max(max(abs(c[1]), abs(c[1] + c[2])), abs(c[1] + 2 * c[2] + 3 * c[3]));
    const double curvature = square(pieces_) * 2 * max(abs(c[2]), abs(c[2] + 3 * c[3]));
    limits_.push_back({slope, curvature});
    steepest_ = max(steepest_, slope);
    sharpest_ = max(sharpest_, curvature);
    // From a flat end, |f′| grows no faster than |f″| lets it.
    const double from_end = static_cast<double>(std::min(i, table_.size() - 1 - i)) / pieces_;
    parabola_ = max(parabola_,
                    from_end > 0 ? slope / (4 * from_end * (1 - from_end)) : curvature / (4 * (1 - 1 / pieces_)));
  }
}

double Easing::greatest_sum(double a, double b) const {
  double most = 0;
  for (const auto& [slope, curvature] : limits_) most = max(most, a * square(slope) + b * curvature);
  return most;
}

double Easing::greatest_moment(double outer, double gap) const {
  double most = 0;
  for (size_t i = 0; i < limits_.size(); ++i)
    most = max(most, limits_[i].slope * (outer - gap * static_cast<double>(i) / pieces_));
  return most;
}

}  // namespace beltrace
