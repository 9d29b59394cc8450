#pragma once

#include "beltrace/error.h"
#include "math/bounds.h"

namespace beltrace {

/// Barr's taper: each plane is scaled about the z axis by s = 1 + rate · z. Past the solid's ends, s holds still.
class Taper {
 public:
  /// Throws InputError if some of the solid would shrink to nothing.
  Taper(double rate, const Bounds& solid) : rate_(rate), from_(solid.low.z), to_(solid.high.z) {
    if (least_scale() < 0.01) {
      throw InputError(
          "this taper shrinks the solid to nothing; lower the rate, so that 1 + rate·z stays over 0.01");
    }
  }

  template <class T>
  Vec3<T> forward(const Vec3<T>& p) const {
    return {p.x * scale(p.z), p.y * scale(p.z), p.z};
  }

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const T shrink = reciprocal(scale(p.z));
    return {p.x * shrink, p.y * shrink, p.z};
  }

  /// In the plane of the axis the Jacobian is [[a, b], [0, 1]], with a = 1/s and b = ρ · rate / s².
  double lipschitz(const Bounds& region) const {
    const double a = 1 / least_scale();
    const double b = region.reach_from_axis() * abs(rate_) * a * a;
    return (std::hypot(a + 1, b) + std::hypot(a - 1, b)) / 2;
  }

  Bounds image(const Bounds& solid) const {
    Bounds result;
    for (unsigned i = 0; i < 8; ++i) {
      const Vec p = solid.corner(i);
      result.include(forward(p));
      result.include(forward(Vec{p.x, p.y, clamp(clamp(p.z, from_, to_), solid.low.z, solid.high.z)}));
    }
    return result;
  }

 private:
  template <class T>
  T scale(const T& z) const {
    return clamp(z, from_, to_) * rate_ + 1.0;
  }
  double least_scale() const { return min(scale(from_), scale(to_)); }

  double rate_, from_, to_;
};

}  // namespace beltrace
