#pragma once

#include "math/vec.h"
#include "simd/record.h"

namespace beltrace {

/// A function's value at a place, and its gradient by steps of its table.
template <class T>
struct Tangent {
  T value;
  Vec3<T> slope;
};

/// Of the four numbers round a place along one axis, for the value and for its slope.
template <class T>
struct CubicWeights {
  /// `u` is the share of the way from the second to the third.
  static CubicWeights b_spline(const T& u) {
    const T v = 1.0 - u;
    return {{v * v * v * (1.0 / 6), 2.0 / 3 - u * u * (1.0 - u * 0.5), 2.0 / 3 - v * v * (1.0 - v * 0.5),
             u * u * u * (1.0 / 6)},
            {v * v * -0.5, u * (u * 1.5 - 2.0), v * (2.0 - v * 1.5), u * u * 0.5}};
  }
  static CubicWeights catmull_rom(const T& u) {
    const T v = 1.0 - u;
    return {{u * v * v * -0.5, 1.0 + u * u * (u * 1.5 - 2.5), 1.0 + v * v * (v * 1.5 - 2.5), v * u * u * -0.5},
            {v * (u * 1.5 - 0.5), u * (u * 4.5 - 5.0), v * (5.0 - v * 4.5), u * (0.5 - v * 1.5)}};
  }

  std::array<T, 4> value, slope;
};

/// From the 4 × 4 × 4 numbers that start at `first`. `row` and `layer` are the table's strides.
template <class T, class Index>
Tangent<T> tricubic(const float* table, long row, long layer, const Index& first,
                    const Vec3<CubicWeights<T>>& weights) {
  const auto& [x, y, z] = weights;
  Tangent<T> result{T(0.0), splat(T(0.0))};
  for (long k = 0; k < 4; ++k) {
    Vec3<T> in_layer = splat(T(0.0));  // The value, and its slopes in x and y.
    for (long j = 0; j < 4; ++j) {
      const auto c = fetch_four(table + j * row + k * layer, first);
      const T own = c[0] * x.value[0] + c[1] * x.value[1] + c[2] * x.value[2] + c[3] * x.value[3];
      const T rise = c[0] * x.slope[0] + c[1] * x.slope[1] + c[2] * x.slope[2] + c[3] * x.slope[3];
      in_layer += Vec3<T>{own * y.value[j], rise * y.value[j], own * y.slope[j]};
    }
    result.value = result.value + in_layer.x * z.value[k];
    result.slope += Vec3<T>{in_layer.y * z.value[k], in_layer.z * z.value[k], in_layer.x * z.slope[k]};
  }
  return result;
}

}  // namespace beltrace
