#pragma once

#include <functional>
#include <span>
#include <vector>

#include "field/grids/tricubic.h"
#include "math/affine_form.h"
#include "math/bounds.h"
#include "math/dual.h"
#include "simd/record.h"

namespace beltrace {

/// A function from space to space as a tricubic B-spline over a box, for any number type. Outside the box it holds
/// still. The table is the function: its ranges come from its coefficients.
class Lattice {
 public:
  /// Puts each point's image in its place. It may be called on several threads at once.
  using Sample = std::function<void(std::span<Vec>)>;

  /// With so many steps along each axis. It samples three more beyond each end.
  Lattice(const Sample& sample, const Bounds& box, const Vec3<int>& steps);

  template <class T>
  Vec3<T> operator()(const Vec3<T>& p) const {
    return tangent_at(in_steps(p)).value;
  }
  template <class T>
  Vec3<Dual<T>> operator()(const Vec3<Dual<T>>& p) const {
    const Vec3<Dual<T>> place = in_steps(p);
    const auto [value, rows, cell] = tangent_at(plain_point(place));
    return {{value.x, dot(place, rows.x).gradient},
            {value.y, dot(place, rows.y).gradient},
            {value.z, dot(place, rows.z).gradient}};
  }
  template <class T, class Slopes>
  Vec3<AffineForm<T, Slopes>> operator()(const Vec3<AffineForm<T, Slopes>>& p) const {
    const auto place = in_steps(p);
    const auto [value, rows, cell] = tangent_at(centre_of(place));
    const Vec3<T> r{place.x.radius(), place.y.radius(), place.z.radius()};
    const std::array<T, 6> terms{r.x * r.x * 0.5, r.y * r.y * 0.5, r.z * r.z * 0.5,
                                 r.y * r.z,       r.z * r.x,       r.x * r.y};
    const auto bends = fetch(bends_.data(), to_index(cell));
    const auto is_near = largest(r) <= T(windows[0]), is_far = largest(r) > T(windows[1]);
    T departure(0.0);
    for (size_t i = 0; i < terms.size(); ++i)
      departure =
          departure + terms[i] * select(is_near, bends[i], select(is_far, T(greatest_bends_[i]), bends[6 + i]));
    const auto form = [&](const T& centre, const Vec3<T>& row) -> AffineForm<T, Slopes> {
      const auto linear = dot(place, row);
      return {centre, linear.slope, linear.error + departure};
    };
    return {form(value.x, rows.x), form(value.y, rows.y), form(value.z, rows.z)};
  }

 private:
  static constexpr std::array windows{1, 4};  ///< In steps.

  template <class T>
  struct Jacobian {
    Vec3<T> value;
    Vec3<Vec3<T>> rows;  ///< By steps.
    T cell;
  };

  template <class T>
  Vec3<T> in_steps(const Vec3<T>& p) const {
    const auto along = [&](const T& x, int axis) {
      return clamp((x - low_[axis]) * per_unit_[axis], 0.0, 1.0 * steps_[axis]);
    };
    return {along(p.x, 0), along(p.y, 1), along(p.z, 2)};
  }

  template <class T>
  Jacobian<T> tangent_at(const Vec3<T>& place) const {
    const auto start = [&](const T& x, int axis) { return clamp(floor(x), 0.0, steps_[axis] - 1.0); };
    const Vec3<T> first{start(place.x, 0), start(place.y, 1), start(place.z, 2)};
    using Weights = CubicWeights<T>;
    const Vec3<T> u = place - first;
    const Vec3<Weights> weights{Weights::b_spline(u.x), Weights::b_spline(u.y), Weights::b_spline(u.z)};
    const int row = steps_.x + 3, layer = row * (steps_.y + 3);
    Jacobian<T> result{.value = {}, .rows = {}, .cell = first.x + first.y * (1.0 * row) + first.z * (1.0 * layer)};
    const auto index = to_index(result.cell);
    for (int axis = 0; axis < 3; ++axis) {
      const auto [value, slope] = tricubic(coefficients_[axis].data(), row, layer, index, weights);
      result.value[axis] = value;
      result.rows[axis] = slope;
    }
    return result;
  }

  void bound_bends();

  Vec low_, per_unit_;
  Vec3<int> steps_;
  std::array<std::vector<float>, 3> coefficients_;
  /// Bounds on the second derivatives xx, yy, zz, yz, zx and xy: within each window of each cell, and anywhere.
  std::vector<Record> bends_;
  std::array<float, 6> greatest_bends_{};
};

}  // namespace beltrace
