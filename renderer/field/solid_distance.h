#pragma once

#include "field/grids/grid.h"
#include "math/bounds.h"

namespace beltrace {

struct Node;
struct Program;

/// The signed distance from a solid, as a term of a formula: the value that a blend reads. It runs the solid's own
/// program, in doubles and a lane at a time.
class SolidDistance {
 public:
  /// The solid must be bounded, and need no charts.
  explicit SolidDistance(const Node& solid);

  const Bounds& bounds() const { return bounds_; }
  /// The distance on a coarse grid round the solid, and the map from space to its indices. It stands in for the
  /// distance where a formula's slope is wanted.
  std::pair<const SampledGrid&, Transform> sampled() const;

  template <class T>
  T operator()(const Vec3<T>& p) const {
    return by_lane(std::array{p.x, p.y, p.z}, [&](const auto& q) { return std::array{at({q[0], q[1], q[2]})}; })[0];
  }
  template <class T>
  Dual<T> operator()(const Vec3<Dual<T>>& p) const {
    const auto [value, x, y, z] = by_lane(std::array{p.x.value, p.y.value, p.z.value}, [&](const auto& q) {
      const Dual<double> found = tangent_at({q[0], q[1], q[2]});
      return std::array{found.value, found.gradient.x, found.gradient.y, found.gradient.z};
    });
    return {value, p.x.gradient * x + p.y.gradient * y + p.z.gradient * z};
  }
  template <class T>
  AffineForm<T> operator()(const Vec3<AffineForm<T>>& p) const {
    const auto& [x, y, z] = p;
    const auto [centre, slope, error] = by_lane(
        std::array{x.centre, x.slope, x.error, y.centre, y.slope, y.error, z.centre, z.slope, z.error},
        [&](const auto& q) {
          const AffineForm<double> found = over({{q[0], q[1], q[2]}, {q[3], q[4], q[5]}, {q[6], q[7], q[8]}});
          return std::array{found.centre, found.slope, found.error};
        });
    return {centre, slope, error};
  }
  template <class T>
  BoxForm<T> operator()(const Vec3<BoxForm<T>>& p) const {
    const auto level = [](const BoxForm<T>& x) { return AffineForm<T>{x.centre, T(0.0), x.radius()}; };
    const AffineForm<T> found = (*this)(Vec3<AffineForm<T>>{level(p.x), level(p.y), level(p.z)});
    return {found.centre, splat(T(0.0)), found.radius()};
  }
  Interval operator()(const Vec3<Interval>& p) const;

 private:
  double at(const Vec& p) const;
  Dual<double> tangent_at(const Vec& p) const;
  AffineForm<double> over(const Vec3<AffineForm<double>>& p) const;

  Bounds bounds_;
  std::shared_ptr<const Program> program_;
  mutable std::once_flag sampling_;
  mutable std::unique_ptr<const SampledGrid> sampled_;
};

}  // namespace beltrace
