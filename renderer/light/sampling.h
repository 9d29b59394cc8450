// From the unit square to other shapes.
#pragma once

#include "math/vec.h"

namespace beltrace {

template <class T>
T luminance(const Vec3<T>& color) {
  return dot(Vec{0.2126, 0.7152, 0.0722}, color);
}

template <class T>
Vec2<T> on_circle(const T& radius, const T& turns) {
  const auto [sine, cosine] = sin_cos(turns * (2 * pi));
  return {radius * cosine, radius * sine};
}

/// About z, with pdf z / π.
template <class T>
Vec3<T> sample_cosine(const Vec2<T>& u) {
  const auto [x, y] = on_circle(sqrt(u.x), u.y);
  return {x, y, sqrt(1.0 - u.x)};
}

/// Evenly over the directions within θ of z, where `versine` is 1 - cos θ. The pdf is 1 / (2π · versine).
template <class T>
Vec3<T> sample_cap(const Vec2<T>& u, const T& versine) {
  const T drop = u.x * versine;
  const auto [x, y] = on_circle(sqrt(max(drop * (2.0 - drop), T(0.0))), u.y);
  return {x, y, 1.0 - drop};
}

/// Veach's power heuristic: the weight of a sample of pdf `chosen`, which another method has as `other`.
template <class T>
T mis_weight(const T& chosen, const T& other) {
  return reciprocal(1.0 + square(min(other / chosen, T(1e15))));
}

}  // namespace beltrace
