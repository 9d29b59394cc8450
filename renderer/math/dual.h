#pragma once

#include <concepts>

#include "math/vec.h"

namespace beltrace {

/// A value with its gradient in space. Evaluating a field in these gives exact normals: the chain rule carries
/// them through each deformation's Jacobian.
template <class T>
struct Dual {
  T value{};
  Vec3<T> gradient{};

  Dual() = default;
  template <std::convertible_to<T> S>
  explicit Dual(const S& constant) : value(constant), gradient(splat(T(0.0))) {}
  Dual(const T& value, const Vec3<T>& gradient) : value(value), gradient(gradient) {}

  /// The coordinates themselves, at `p`.
  static Vec3<Dual> coordinates(const Vec3<T>& p) {
    return {{p.x, x_axis.as<T>()}, {p.y, y_axis.as<T>()}, {p.z, z_axis.as<T>()}};
  }

  friend Dual operator-(const Dual& a) { return {-a.value, -a.gradient}; }
  friend Dual operator+(const Dual& a, const Dual& b) { return {a.value + b.value, a.gradient + b.gradient}; }
  friend Dual operator-(const Dual& a, const Dual& b) { return {a.value - b.value, a.gradient - b.gradient}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.gradient * b.value + b.gradient * a.value};
  }
  friend Dual operator/(const Dual& a, const Dual& b) { return a * reciprocal(b); }
  friend Dual operator+(const Dual& a, const T& s) { return {a.value + s, a.gradient}; }
  friend Dual operator+(const T& s, const Dual& a) { return a + s; }
  friend Dual operator-(const Dual& a, const T& s) { return {a.value - s, a.gradient}; }
  friend Dual operator-(const T& s, const Dual& a) { return -a + s; }
  friend Dual operator*(const Dual& a, const T& s) { return {a.value * s, a.gradient * s}; }
  friend Dual operator*(const T& s, const Dual& a) { return a * s; }
  friend MaskOf<T> operator<(const Dual& a, const Dual& b) { return a.value < b.value; }

  friend Dual select(const MaskOf<T>& condition, const Dual& a, const Dual& b) {
    return {select(condition, a.value, b.value), select(condition, a.gradient, b.gradient)};
  }
  // They break ties opposite ways, so that max(a, 0) + min(a, 0) has the gradient of a on a surface too.
  friend Dual min(const Dual& a, const Dual& b) { return select(b < a, b, a); }
  friend Dual max(const Dual& a, const Dual& b) { return select(b < a, a, b); }
  friend Dual abs(const Dual& a) { return a * sign(a.value); }
  friend Dual sign(const Dual& a) { return Dual(sign(a.value)); }
  friend Dual floor(const Dual& a) { return Dual(floor(a.value)); }
  friend Dual square(const Dual& a) { return a.chain(square(a.value), a.value * 2.0); }
  friend Dual reciprocal(const Dual& a) {
    const T r = reciprocal(a.value);
    return {r, a.gradient * r * -r};  // r² alone could overflow.
  }
  friend Dual sqrt(const Dual& a) {
    const T root = sqrt(a.value);
    return a.chain(root, 0.5 / max(root, T(1e-15)));  // Finite at 0, where lengths have no gradient.
  }
  friend Dual exp(const Dual& a) {
    const T power = exp(a.value);
    return a.chain(power, power);
  }
  friend Dual log(const Dual& a) { return a.chain(log(a.value), reciprocal(a.value)); }
  friend std::pair<Dual, Dual> sin_cos(const Dual& a) {
    const auto [s, c] = sin_cos(a.value);
    return {a.chain(s, c), a.chain(c, -s)};
  }
  friend Dual atan2(const Dual& y, const Dual& x) {
    const T r2 = max(square(x.value) + square(y.value), T(1e-30));
    return {atan2(y.value, x.value), (y.gradient * x.value - x.gradient * y.value) / r2};
  }

 private:
  Dual chain(const T& result, const T& slope) const { return {result, gradient * slope}; }
};

template <class T>
inline constexpr bool is_dual = false;
template <class T>
inline constexpr bool is_dual<Dual<T>> = true;

/// A number without its derivatives.
template <class T>
const auto& plain(const T& x) {
  if constexpr (is_dual<T>) {
    return x.value;
  } else {
    return x;
  }
}

template <class T>
using PlainOf = std::remove_cvref_t<decltype(plain(std::declval<T>()))>;

template <class T>
Vec3<PlainOf<T>> plain_point(const Vec3<T>& p) {
  return {plain(p.x), plain(p.y), plain(p.z)};
}

}  // namespace beltrace
