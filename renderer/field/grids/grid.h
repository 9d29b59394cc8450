#pragma once

#include <mutex>
#include <span>

#include "field/grids/pyramid.h"
#include "field/grids/tricubic.h"
#include "math/affine_form.h"
#include "math/dual.h"
#include "math/interval.h"
#include "simd/scratch.h"

namespace beltrace {

/// The interpolant of some samples, for any number type. Sample [i, j, k] is at the point (i, j, k). Beyond them it
/// repeats, or else holds the value at the nearest face.
class SampledGrid {
 public:
  /// The samples must be finite.
  SampledGrid(Samples samples, Interpolation interpolation, bool periodic);

  const Samples& samples() const { return samples_; }
  /// Along each axis. A periodic grid has one more than another, from its last sample round to its first.
  const Vec3<int>& cells() const { return cells_; }
  Interpolation interpolation() const { return interpolation_; }
  bool is_periodic() const { return periodic_; }

  /// The interpolant of the central differences. It is near the true slope, and unlike that is always continuous.
  const SampledGrid& derivative(int axis) const;

  template <class T>
  T operator()(const Vec3<T>& p) const {
    return tangent_at(within(p)).value;
  }

  template <class T>
  Dual<T> operator()(Vec3<Dual<T>> p) const {
    if (!periodic_) p = held(p);
    const auto [value, slope] = tangent_at(within(plain_point(p)));
    return {value, dot(p, slope).gradient};
  }

  template <class T, class Slopes>
  AffineForm<T, Slopes> operator()(Vec3<AffineForm<T, Slopes>> p) const {
    AffineForm<T, Slopes> form;
    forms_of(std::span(&p, 1), &form);
    return form;
  }

  /// Each is the tangent at the centre, with what the bends near it allow; or the plain range, if that is the
  /// tighter. It changes the points. It goes in passes, so that each one's reads from memory overlap.
  template <class T, class Slopes>
  void forms_of(std::span<Vec3<AffineForm<T, Slopes>>> points, AffineForm<T, Slopes>* out) const {
    struct Look {
      Vec3<T> centre, radii;
      decltype(to_index(T())) window;
      T departure;
    };
    Scratch<Look> looks(points.size());
    for (size_t i = 0; i < points.size(); ++i) {
      auto& p = points[i];
      const auto radii = [&] { return Vec3<T>{p.x.radius(), p.y.radius(), p.z.radius()}; };
      if (!periodic_) {
        const Vec3<T> half = cells_.as<T>() * 0.5;
        const auto leaves = largest(abs(centre_of(p) - half) + radii() - half) > 0.0;
        if (any(leaves)) p = select(leaves, centred_within(held(p)), p);
      }
      const Vec3<T> r = radii(), corner = min(within(centre_of(p) - r), last_place_.as<T>());
      looks[i] = {within(centre_of(p)), r, pyramid_.window_over(corner, largest(r) * 2.0), T(0.0)};
      pyramid_.prefetch(looks[i].window);
    }
    for (size_t i = 0; i < points.size(); ++i) {
      auto& [centre, r, window, departure] = looks[i];
      const auto [low, high, bend, twist] = pyramid_.bounds_in(window);
      out[i] = AffineForm<T, Slopes>::between(low, high);
      departure = bend * bends_within(centre, r) + twist * (r.x * r.y + r.z * (r.x + r.y));
      centre = select(departure < out[i].error, centre, splat(T(0.0)));  // Which is in the cache.
      const auto first = index_of(cell_at(centre));
      for (int row = 0; row < 4; ++row) prefetch_each(samples_.at(0, row % 2, row / 2), first);
    }
    for (size_t i = 0; i < points.size(); ++i) {
      const T departure = looks[i].departure;
      if (!any(departure < out[i].error)) continue;
      const auto [value, slope] = tangent_at(looks[i].centre);
      const AffineForm<T, Slopes> linear = dot(points[i], slope);
      const T error = linear.error + departure;
      out[i] = select(error < out[i].error, AffineForm<T, Slopes>{value, linear.slope, error}, out[i]);
    }
  }

  Interval operator()(const Vec3<Interval>& p) const;

 private:
  template <class T>
  Vec3<T> held(const Vec3<T>& p) const {
    return {clamp(p.x, 0.0, 1.0 * cells_.x), clamp(p.y, 0.0, 1.0 * cells_.y), clamp(p.z, 0.0, 1.0 * cells_.z)};
  }

  /// The same place in the first period, or the nearest place in the grid.
  template <class T>
  Vec3<T> within(const Vec3<T>& p) const {
    const auto wrapped = [](const T& x, double period) { return x - floor(x * (1 / period)) * period; };
    return held(periodic_ ? Vec3<T>{wrapped(p.x, cells_.x), wrapped(p.y, cells_.y), wrapped(p.z, cells_.z)} : p);
  }

  /// A form that holds only points of the grid may still have its centre outside.
  template <class T, class Slopes>
  Vec3<AffineForm<T, Slopes>> centred_within(const Vec3<AffineForm<T, Slopes>>& p) const {
    const Vec3<T> centre = held(centre_of(p)), error = error_of(p) + abs(centre - centre_of(p));
    return {{centre.x, p.x.slope, error.x}, {centre.y, p.y.slope, error.y}, {centre.z, p.z.slope, error.z}};
  }

  /// What a window's `bend` is multiplied by. A trilinear interpolant bends only at the faces that are crossed.
  template <class T>
  T bends_within(const Vec3<T>& centre, const Vec3<T>& r) const {
    if (interpolation_ == Interpolation::cubic) return length_squared(r) * 0.5;
    const auto along = [](const T& x, const T& reach) {
      const T past_a_face = max(reach - 0.5 + abs(x - floor(x) - 0.5), T(0.0));
      return past_a_face * (1.0 + past_a_face * 0.5);
    };
    return along(centre.x, r.x) + along(centre.y, r.y) + along(centre.z, r.z);
  }

  template <class T>
  Vec3<T> cell_at(const Vec3<T>& place) const {
    const Vec3<T> low = min(place, last_place_.as<T>());
    return {floor(low.x), floor(low.y), floor(low.z)};
  }

  /// In whole numbers, since floats cannot count a large grid's samples.
  template <class T>
  auto index_of(const Vec3<T>& cell) const {
    using Index = decltype(to_index(cell.x));
    const auto stride = [&](int axis) { return Index(static_cast<uint32_t>(samples_.stride(axis))); };
    return to_index(cell.x) + to_index(cell.y) * stride(1) + to_index(cell.z) * stride(2);
  }

  template <class T>
  Tangent<T> tangent_at(const Vec3<T>& place) const {
    const Vec3<T> cell = cell_at(place), u = place - cell;
    const long row = samples_.stride(1), layer = samples_.stride(2);
    const auto first = index_of(cell);
    if (interpolation_ == Interpolation::cubic) {
      using Weights = CubicWeights<T>;
      return tricubic<T>(samples_.at(-1, -1, -1), row, layer, first,
                         {Weights::catmull_rom(u.x), Weights::catmull_rom(u.y), Weights::catmull_rom(u.z)});
    }
    const auto edge = [&](int j, int k) {
      const auto c = fetch_four(samples_.at(0, j, k), first);
      return Vec2<T>{mix(c[0], c[1], u.x), c[1] - c[0]};
    };
    const auto face = [&](int k) {  // The value, and its slopes in x and y.
      const Vec2<T> a = edge(0, k), b = edge(1, k);
      return Vec3<T>{mix(a.x, b.x, u.y), mix(a.y, b.y, u.y), b.x - a.x};
    };
    const Vec3<T> below = face(0), above = face(1), between = mix(below, above, u.z);
    return {between.x, {between.y, between.z, above.x - below.x}};
  }

  Samples samples_;
  Interpolation interpolation_;
  bool periodic_;
  Vec3<int> cells_;
  Vec last_place_;  ///< The middle of the last cell.
  Pyramid pyramid_;
  mutable std::array<std::once_flag, 3> differenced_;
  mutable std::array<std::unique_ptr<const SampledGrid>, 3> derivatives_;
};

}  // namespace beltrace
