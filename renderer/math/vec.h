#pragma once

#include <array>

#include "math/number.h"

namespace beltrace {

template <class T>
struct Vec2 {
  T x{}, y{};

  bool operator==(const Vec2&) const = default;
};

/// A point, a direction or an RGB colour, in any number type.
template <class T>
struct Vec3 {
  T x{}, y{}, z{};

  template <class U>
  Vec3<U> as() const {
    return {U(x), U(y), U(z)};
  }
  T& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  const T& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }

  friend Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec3 operator*(const Vec3& a, const Vec3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
  friend Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
  friend Vec3 operator*(const Vec3& a, const T& s) { return {a.x * s, a.y * s, a.z * s}; }
  friend Vec3 operator/(const Vec3& a, const T& s) { return a * reciprocal(s); }
  Vec3& operator+=(const Vec3& b) { return *this = *this + b; }
};

using Vec = Vec3<double>;
using Color = Vec3<double>;  ///< Linear RGB.

inline constexpr Vec x_axis{1, 0, 0};
inline constexpr Vec y_axis{0, 1, 0};
inline constexpr Vec z_axis{0, 0, 1};

/// The three coordinates in their cyclic order, from one of them on. In a loop these are quicker than operator[].
template <class T>
std::array<T Vec3<T>::*, 3> axes_from(int first) {
  static constexpr std::array axes{&Vec3<T>::x, &Vec3<T>::y, &Vec3<T>::z, &Vec3<T>::x, &Vec3<T>::y};
  return {axes[first], axes[first + 1], axes[first + 2]};
}

inline bool operator==(const Vec& a, const Vec& b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

template <class T>
Vec3<T> splat(const T& s) {
  return {s, s, s};
}

template <class A, class B>
auto dot(const Vec3<A>& a, const Vec3<B>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class A, class B>
auto cross(const Vec3<A>& a, const Vec3<B>& b) -> Vec3<decltype(a.x * b.x)> {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// A constant vector times a generic number.
template <class T>
Vec3<T> along(const Vec& v, const T& s) {
  return {v.x * s, v.y * s, v.z * s};
}

template <class T>
T length_squared(const Vec3<T>& v) {
  return square(v.x) + square(v.y) + square(v.z);
}

template <class T>
T length(const Vec3<T>& v) {
  return sqrt(length_squared(v));
}

template <class T>
Vec3<T> normalize(const Vec3<T>& v) {
  return v / length(v);
}

template <class T>
Vec3<T> abs(const Vec3<T>& v) {
  return {abs(v.x), abs(v.y), abs(v.z)};
}

template <class T>
Vec3<T> min(const Vec3<T>& a, const Vec3<T>& b) {
  return {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)};
}

template <class T>
Vec3<T> max(const Vec3<T>& a, const Vec3<T>& b) {
  return {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)};
}

template <class T>
T largest(const Vec3<T>& v) {
  return max(max(v.x, v.y), v.z);
}

inline int axis_of_largest(const Vec& v) { return v.x >= max(v.y, v.z) ? 0 : v.y >= v.z ? 1 : 2; }

template <class T>
T smallest(const Vec3<T>& v) {
  return min(min(v.x, v.y), v.z);
}

template <class Mask, class T>
Vec3<T> select(const Mask& condition, const Vec3<T>& a, const Vec3<T>& b) {
  return {select(condition, a.x, b.x), select(condition, a.y, b.y), select(condition, a.z, b.z)};
}

/// Rodrigues' formula: `p` turned about the unit `axis` by the angle with this sine and cosine.
template <class T>
Vec3<T> rotate(const Vec3<T>& p, const Vec& axis, const T& sine, const T& cosine) {
  return p * cosine + cross(axis, p) * sine + along(axis, dot(axis, p) * (1.0 - cosine));
}

/// A right-handed orthonormal frame.
template <class T>
struct Basis {
  Vec3<T> x, y, z;

  /// Some frame whose z is the unit vector `n`, without a branch (Duff and others, 2017).
  static Basis around(const Vec3<T>& n) {
    const T s = sign(n.z);
    const T a = -reciprocal(s + n.z);
    const T b = n.x * n.y * a;
    return {{1.0 + s * n.x * n.x * a, s * b, -s * n.x}, {b, s + n.y * n.y * a, -n.y}, n};
  }
  Vec3<T> to_local(const Vec3<T>& v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
  Vec3<T> to_world(const Vec3<T>& v) const { return x * v.x + y * v.y + z * v.z; }
};

/// The frame whose z is along `direction` and whose y leans towards `up`. If they are parallel, x is the x axis
/// or, failing that, the y axis.
inline Basis<double> upright_basis(const Vec& direction, const Vec& up = y_axis) {
  const Vec z = normalize(direction);
  Vec x = cross(normalize(up), z);
  if (length(x) < 1e-9) x = abs(z.x) < 0.9 ? x_axis - z * z.x : y_axis - z * z.y;
  x = normalize(x);
  return {x, cross(z, x), z};
}

}  // namespace beltrace
