#pragma once

#include <concepts>

#include "math/vec.h"

namespace beltrace {

/// How far a slope moves a form from its centre.
template <class T>
T spread(const T& slope) {
  return abs(slope);
}
template <class T>
T spread(const Vec3<T>& slope) {
  return abs(slope.x) + abs(slope.y) + abs(slope.z);
}

/// An interval that leans: for each ε in [-1, 1], the quantity lies within `error` of `centre + slope · ε`.
///
/// ε runs along a piece of a ray. Plain intervals overestimate in proportion to the piece's length; keeping the
/// slope makes that its square, and tells where in the piece a root can be. An error of infinity or NaN means
/// that nothing is known. With no slope and no error, every operation gives the value at the point.
///
/// With a vector for its slope it has three such symbols, and bounds a quantity over a box.
template <class T, class Slopes = T>
struct AffineForm {
  T centre{};
  Slopes slope{};
  T error{};

  AffineForm() = default;
  template <std::convertible_to<T> S>
  explicit AffineForm(const S& constant) : centre(constant), error(0.0) {}
  AffineForm(const T& centre, const Slopes& slope, const T& error) : centre(centre), slope(slope), error(error) {}

  /// The plain interval with these ends, in either order, widened to cover rounding.
  static AffineForm between(const T& a, const T& b) { return {(a + b) * 0.5, Slopes{}, abs(b - a) * 0.5000005}; }

  T radius() const { return spread(slope) + error; }
  T low() const { return centre - radius(); }
  T high() const { return centre + radius(); }

  using Affine = AffineForm;
  friend Affine operator-(const Affine& a) { return {-a.centre, -a.slope, a.error}; }
  friend Affine operator+(const Affine& a, const Affine& b) {
    return {a.centre + b.centre, a.slope + b.slope, a.error + b.error};
  }
  friend Affine operator-(const Affine& a, const Affine& b) { return a + -b; }
  friend Affine operator*(const Affine& a, const Affine& b) {
    const auto [mean, swing] = product_of(a.slope, b.slope);
    return {a.centre * b.centre + mean, b.slope * a.centre + a.slope * b.centre,
            swing + a.error * (abs(b.centre) + b.radius()) + b.error * (abs(a.centre) + spread(a.slope))};
  }
  friend Affine operator/(const Affine& a, const Affine& b) { return a * reciprocal(b); }
  friend Affine operator+(const Affine& a, const T& s) { return {a.centre + s, a.slope, a.error}; }
  friend Affine operator+(const T& s, const Affine& a) { return a + s; }
  friend Affine operator-(const Affine& a, const T& s) { return a + -s; }
  friend Affine operator-(const T& s, const Affine& a) { return -a + s; }
  friend Affine operator*(const Affine& a, const T& s) { return {a.centre * s, a.slope * s, a.error * abs(s)}; }
  friend Affine operator*(const T& s, const Affine& a) { return a * s; }

  friend Affine select(const MaskOf<T>& condition, const Affine& a, const Affine& b) {
    return {select(condition, a.centre, b.centre), select(condition, a.slope, b.slope),
            select(condition, a.error, b.error)};
  }

  /// Where the two overlap, max(a - b, 0) lies between its chord and that chord moved down through 0.
  friend Affine max(const Affine& a, const Affine& b) {
    const Affine difference = a - b;
    const T low = difference.low();
    const T high = difference.high();
    const T share = high / (high - low);
    const T half_gap = share * low * -0.5;
    Affine blend = a * share + b * (1.0 - share) + half_gap;
    blend.error = blend.error + half_gap;
    return select(low >= T(0.0), a, select(high <= T(0.0), b, blend));
  }
  friend Affine min(const Affine& a, const Affine& b) { return -max(-a, -b); }
  friend Affine abs(const Affine& a) {
    const T r = a.radius();
    const T lean = a.centre / r;
    const T half_gap = (r - a.centre * lean) * 0.5;
    Affine chord = a * lean + half_gap;
    chord.error = chord.error + half_gap;
    return select(abs(a.centre) >= r, a * sign(a.centre), chord);
  }
  friend Affine sign(const Affine& a) {
    return between(select(a.low() >= T(0.0), T(1.0), T(-1.0)), select(a.high() < T(0.0), T(-1.0), T(1.0)));
  }
  friend Affine floor(const Affine& a) { return between(floor(a.low()), floor(a.high())); }

  friend Affine square(const Affine& a) { return a.tangent(square(a.centre), a.centre * 2.0, square(a.radius())); }
  friend Affine reciprocal(const Affine& a) {
    const T r = reciprocal(a.centre);
    const Affine regular = a.monotone(r, -r * r, reciprocal(a.low()), reciprocal(a.high()));
    return select(abs(a.centre) > a.radius(), regular, Affine(T(0.0), Slopes{}, T(infinity)));
  }
  /// Of max(a, 0).
  friend Affine sqrt(const Affine& a) {
    const T root = sqrt(max(a.centre, T(0.0)));
    const T low = sqrt(max(a.low(), T(0.0)));
    const T high = sqrt(max(T(0.0), a.high()));
    return select(low > T(0.0), a.monotone(root, 0.5 / root, low, high), between(low, high));
  }
  friend Affine exp(const Affine& a) {
    const T power = exp(a.centre);
    const Affine regular = a.monotone(power, power, exp(a.low()), exp(a.high()));
    return select(a.radius() < T(infinity), regular, Affine(T(0.0), Slopes{}, T(infinity)));
  }
  /// Of max(a, 10⁻³⁰).
  friend Affine log(const Affine& a) {
    const T least(1e-30);
    const T low = log(max(a.low(), least));
    const T high = select(a.high() < T(1e30), log(max(a.high(), least)), T(infinity));
    const T middle = log(max(a.centre, least));
    return select(a.low() > least, a.monotone(middle, reciprocal(a.centre), low, high), between(low, high));
  }
  friend std::pair<Affine, Affine> sin_cos(const Affine& a) {
    const auto [s, c] = sin_cos(a.centre);
    const T r = a.radius();
    // f(x + h) - f(x) - f'(x) h = f(x) (cos h - 1) + f'(x) (sin h - h), for both functions.
    const T even = r * r * -0.5;
    const T odd = r * r * r * (1.0 / 6);
    Affine sine = a.tangent(s, c, s * even);
    Affine cosine = a.tangent(c, -s, c * even);
    sine.error = sine.error + abs(c) * odd;
    cosine.error = cosine.error + abs(s) * odd;
    const Affine anything(T(0.0), Slopes{}, T(1.0));
    const auto narrow = r < T(1.4);
    return {select(narrow, sine, anything), select(narrow, cosine, anything)};
  }
  friend Affine atan2(const Affine& y, const Affine& x) {
    const auto off_the_cut = x.low() > T(0.0) || y.low() >= T(0.0) || y.high() < T(0.0);
    return select(off_the_cut, angle_of(y, x), Affine(T(0.0), Slopes{}, T(pi)));
  }
  /// atan2, give or take whole turns, and so with no cut.
  friend Affine angle_of(const Affine& y, const Affine& x) {
    const T distance2 = max(square(x.centre) + square(y.centre), T(1e-30));
    const T distance = sqrt(distance2);
    const T r = sqrt(square(x.radius()) + square(y.radius()));
    Affine linear = (y - y.centre) * (x.centre / distance2) - (x - x.centre) * (y.centre / distance2);
    linear.centre = atan2(y.centre, x.centre);
    linear.error = linear.error + square(r / (distance - r)) * 0.5;
    return select(r < distance * 0.5, linear, Affine(T(0.0), Slopes{}, T(pi)));
  }

 private:
  /// The middle of the range of two slopes' product, and half of its width. ε² is ½ ± ½.
  static std::pair<T, T> product_of(const Slopes& a, const Slopes& b) {
    const Slopes halves = a * b * T(0.5);
    if constexpr (std::is_same_v<Slopes, T>) {
      return {halves, abs(halves)};
    } else {
      return {halves.x + halves.y + halves.z, spread(a) * spread(b) - spread(halves)};
    }
  }
  /// A function that lies between its tangent at the centre and that tangent moved by `departure`.
  Affine tangent(const T& value, const T& derivative, const T& departure) const {
    return {value + departure * 0.5, slope * derivative, error * abs(derivative) + abs(departure) * 0.5};
  }
  /// A monotone function that is convex or concave. Where it bends much, its plain range is the tighter.
  Affine monotone(const T& value, const T& derivative, const T& at_low, const T& at_high) const {
    const T rise = derivative * radius();
    const T a = at_low - value + rise;
    const T b = at_high - value - rise;
    const T departure = select(abs(a) > abs(b), a, b);
    return select(abs(departure) < abs(at_high - at_low) * 0.25, tangent(value, derivative, departure),
                  between(at_low, at_high));
  }
};

template <class T>
inline constexpr bool is_affine_form = false;
template <class T, class Slopes>
inline constexpr bool is_affine_form<AffineForm<T, Slopes>> = true;

template <class T>
using BoxForm = AffineForm<T, Vec3<T>>;

/// The coordinates over a box.
template <class T>
Vec3<BoxForm<T>> box_around(const Vec3<T>& centre, const Vec3<T>& half) {
  const T zero(0.0);
  return {{centre.x, {half.x, zero, zero}, zero},
          {centre.y, {zero, half.y, zero}, zero},
          {centre.z, {zero, zero, half.z}, zero}};
}

template <class T, class Slopes>
Vec3<T> centre_of(const Vec3<AffineForm<T, Slopes>>& p) {
  return {p.x.centre, p.y.centre, p.z.centre};
}
template <class T, class Slopes>
Vec3<T> error_of(const Vec3<AffineForm<T, Slopes>>& p) {
  return {p.x.error, p.y.error, p.z.error};
}
template <class T>
Vec3<T> slope_of(const Vec3<AffineForm<T>>& p) {
  return {p.x.slope, p.y.slope, p.z.slope};
}
/// What one symbol adds to the point.
template <class T>
Vec3<T> slope_of(const Vec3<BoxForm<T>>& p, int symbol) {
  return {p.x.slope[symbol], p.y.slope[symbol], p.z.slope[symbol]};
}

/// How far from centre_of(p) the point can be.
template <class T>
T radius_of(const Vec3<AffineForm<T>>& p) {
  return length(Vec3<T>{p.x.radius(), p.y.radius(), p.z.radius()});
}

}  // namespace beltrace
