// The model's own arithmetic. Nothing in the namespace `model` uses the renderer.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <random>

namespace model {

using std::numbers::pi;

struct Point {
  double x = 0, y = 0, z = 0;

  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Point operator*(Point a, Point b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
  friend Point operator/(Point a, Point b) { return {a.x / b.x, a.y / b.y, a.z / b.z}; }
  friend Point operator*(Point a, double s) { return {a.x * s, a.y * s, a.z * s}; }
};

inline double inner(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Point outer(Point a, Point b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(Point a) { return std::sqrt(inner(a, a)); }
inline Point unit(Point a) { return a * (1 / norm(a)); }
inline double angle_between(Point a, Point b) { return std::atan2(norm(outer(a, b)), inner(a, b)); }

inline Point turned(Point p, Point axis, double angle) {
  const Point along = axis * inner(axis, p);
  return along + (p - along) * std::cos(angle) + outer(axis, p) * std::sin(angle);
}

/// A linear map, by its columns.
struct Matrix {
  Point x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};

  Point operator()(Point p) const { return x * p.x + y * p.y + z * p.z; }
  Matrix operator*(const Matrix& first) const { return {(*this)(first.x), (*this)(first.y), (*this)(first.z)}; }
  Matrix transposed() const { return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}; }

  /// The most that it stretches: the trace of a high power of MᵀM has only its greatest eigenvalue left in it.
  double greatest_stretch() const {
    Matrix power = transposed() * *this;
    double logarithm = 0;
    for (double weight = 1; weight > 1e-15; weight /= 2) {
      const double trace = power.x.x + power.y.y + power.z.z;
      logarithm += weight * std::log(trace);
      power = {power.x * (1 / trace), power.y * (1 / trace), power.z * (1 / trace)};
      power = power * power;
    }
    return std::exp(logarithm / 2);
  }
};

/// The same numbers from a seed on every system.
class Dice {
 public:
  explicit Dice(uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  /// Evenly in its logarithm.
  double decades(double low, double high) { return std::pow(10, between(low, high)); }
  size_t below(size_t n) { return engine_() % n; }
  bool chance(double share) { return between(0, 1) < share; }
  Point in_cube() { return {between(-1, 1), between(-1, 1), between(-1, 1)}; }
  Point in_ball() {
    const Point p = in_cube();
    return norm(p) < 1 && norm(p) > 1e-3 ? p : in_ball();
  }
  Point direction() { return unit(in_ball()); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace model
