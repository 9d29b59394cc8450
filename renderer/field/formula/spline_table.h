#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "math/affine_form.h"
#include "math/dual.h"
#include "math/interval.h"
#include "simd/record.h"

namespace beltrace {

/// A function of one number as a table of cubics on even steps, for any number type. Beyond its ends it repeats, or
/// else runs straight on. The table is the function: its ranges come from its coefficients.
class SplineTable {
 public:
  struct Domain {
    double from = 0, to = 1;
    bool repeats = false;
  };
  using Shared = std::shared_ptr<const SplineTable>;
  /// Puts several functions' values at one place.
  using Sample = std::function<void(double, std::span<double>)>;

  /// A C² spline for each function, with steps enough to be within its tolerance, unless it has corners.
  static std::vector<Shared> fit(const Sample& sample, const Domain& domain, std::span<const double> tolerances);

  Shared derivative() const;

  template <class T>
  T operator()(const T& x) const {
    return piece_at(x).value;
  }
  template <class T>
  Dual<T> operator()(const Dual<T>& x) const {
    const Piece<T> piece = piece_at(x.value);
    return {piece.value, x.gradient * piece.slope};
  }
  template <class T, class Slopes>
  AffineForm<T, Slopes> operator()(const AffineForm<T, Slopes>& x) const {
    const Piece<T> piece = piece_at(x.centre);
    const T reach = x.radius() * per_unit_;
    T least = piece.row[first_bend + 2 * windows - 2], greatest = piece.row[first_bend + 2 * windows - 1];
    for (size_t i = windows - 1; i-- > 0;) {
      least = select(reach < T(window(i)), piece.row[first_bend + 2 * i], least);
      greatest = select(reach < T(window(i)), piece.row[first_bend + 2 * i + 1], greatest);
    }
    const T below = max(least * reach * 0.5, T(-2 * steepest_)) * reach;
    const T above = min(greatest * reach * 0.5, T(2 * steepest_)) * reach;
    return {piece.value + (above + below) * 0.5, x.slope * piece.slope,
            x.error * abs(piece.slope) + (above - below) * 0.5};
  }
  Interval operator()(const Interval& x) const;

 private:
  using Cubic = std::array<double, 4>;  ///< By power of the share of a step.

  /// A row has a cubic, and then the range of 0 and the second derivative, within each of some numbers of steps of
  /// it. The last window is the whole table.
  static constexpr size_t first_bend = 4;
  static constexpr size_t windows = 6;
  static constexpr int window(size_t i) { return 1 << (2 * i); }

  template <class T>
  struct Piece {
    T value, slope;
    std::array<T, 16> row;
  };

  /// One that does not repeat has a straight piece at each end.
  SplineTable(const std::vector<Cubic>& cubics, const Domain& domain);

  template <class T>
  Piece<T> piece_at(const T& x) const {
    const auto count = static_cast<double>(rows_.size());
    T place = (x - domain_.from) * per_unit_;
    if (domain_.repeats) place = place - floor(place * (1 / count)) * count;
    const double first = domain_.repeats ? 0 : -1;
    const T step = clamp(floor(place), first, first + count - 1);
    const T u = place - step;
    const auto c = fetch(rows_.data(), to_index(step - first));
    return {((c[3] * u + c[2]) * u + c[1]) * u + c[0], ((c[3] * 3.0 * u + c[2] * 2.0) * u + c[1]) * per_unit_, c};
  }

  Domain domain_;
  double per_unit_;      ///< Steps.
  double steepest_ = 0;  ///< A step.
  std::vector<Record> rows_;
};

}  // namespace beltrace
