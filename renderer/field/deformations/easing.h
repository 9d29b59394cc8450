#pragma once

#include <functional>
#include <vector>

#include "math/affine_form.h"
#include "math/dual.h"
#include "simd/record.h"

namespace beltrace {

/// A function from [0, 1] to itself that keeps both ends. It is tabulated as cubics with a continuous slope, and
/// the table is what is traced, so the bounds that come from its coefficients hold whatever the function does.
class Easing {
 public:
  struct Sample {
    double value, slope;
  };

  /// Throws InputError if it misses an end, leaves [0, 1], or cannot be followed.
  explicit Easing(const std::function<Sample(double)>& function);

  template <class T>
  T operator()(const T& w) const {
    if constexpr (is_affine_form<T>) {
      using Plain = decltype(w.centre);
      const Plain centre = clamp(w.centre, 0.0, 1.0);
      const Dual<Plain> at = (*this)(Dual<Plain>(centre, x_axis.as<Plain>()));
      const Plain stray = w.radius() * min(w.radius() * (sharpest_ / 2), Plain(2 * steepest_));
      return (w - centre) * at.gradient.x + T(at.value, Plain(0.0), stray);
    } else {
      const T position = w * pieces_;
      const auto piece = clamp(floor(plain(position)), 0.0, pieces_ - 1);
      const T u = position - piece;
      const auto c = fetch(table_.data(), to_index(piece));
      return ((u * c[3] + c[2]) * u + c[1]) * u + c[0];
    }
  }

  /// Bounds on |f′|,
  double steepest() const { return steepest_; }
  /// on |f′| / 4w(1 - w), which is infinite unless both ends are flat,
  double parabola() const { return parabola_; }
  /// on a·f′² + b·|f″|,
  double greatest_sum(double a, double b) const;
  /// and on |f′| · (outer - w · gap).
  double greatest_moment(double outer, double gap) const;

 private:
  struct Limits {
    double slope, curvature;
  };

  /// Returns the greatest error, and where it is.
  std::pair<double, double> tabulate(const std::function<Sample(double)>& function, int pieces);
  void find_bounds();

  std::vector<Record> table_;  ///< For each piece, its coefficients by power of u.
  std::vector<Limits> limits_;
  double pieces_ = 0;
  double steepest_ = 0;
  double sharpest_ = 0;
  double parabola_ = 0;
  bool has_flat_ends_ = false;
};

}  // namespace beltrace
