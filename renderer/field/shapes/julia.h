#pragma once

#include "field/shapes/traits.h"
#include "math/dual.h"

namespace beltrace {

/// The quaternions that stay bounded under q → q² + c, thickened by `detail`. One component is held at `slice`, and
/// the others are x, y and z in their order.
/// Its distance, |q| ln|q| / 2|q'|, is an estimate and no bound. Sizes: the length of one unit.
struct Julia {
  static constexpr ShapeTraits traits{.slope = Slope::estimated};

  Quaternion c;
  double slice = 0;
  double detail = 0.002;
  int iterations = 12;
  int held = 3;  ///< Of 1, i, j and k.

  template <class T, class S>
  T distance(const Vec3<T>& p, const Sizes<S>& sizes) const {
    const Vec3<T> start = p * T(reciprocal(sizes[0]));
    const auto component = [&](int i) { return i == held ? T(slice) : start[i < held ? i : i - 1]; };
    T real = component(0);
    Vec3<T> pure{component(1), component(2), component(3)};
    T norm = square(real) + length_squared(pure);
    T growth(1.0);  // |q'|
    for (int i = 0; i < iterations; ++i) {
      const auto near = norm < T(1e4);
      if (!any(near)) break;
      growth = select(near, min(growth * sqrt(norm) * 2.0, T(1e12)), growth);
      const T next = square(real) - length_squared(pure) + c.w;
      pure = select(near, pure * (real * 2.0) + c.v.as<T>(), pure);
      real = select(near, next, real);
      norm = square(real) + length_squared(pure);
    }
    const T estimate = sqrt(norm) * log(max(norm, T(1.0))) * 0.25 / max(growth, T(1e-12));
    const T escaped = select(norm < T(square(escape_radius())), T(0.0), min(estimate, T(0.25)));
    return max(escaped - detail, length(start) - escape_radius() - detail) * sizes[0];
  }
  Bounds bounds(const Sizes<double>& sizes) const { return Bounds::sphere((escape_radius() + detail) * sizes[0]); }

  double thinnest(const Sizes<double>& sizes) const { return 2 * detail * sizes[0]; }

  /// Beyond this, |q|² - |c| > |q|, so the orbit never returns.
  double escape_radius() const { return 0.5 + std::sqrt(0.25 + length(c)); }
};

}  // namespace beltrace
