#pragma once

#include <cstdlib>
#include <memory>

#include "math/vec.h"

namespace beltrace {

/// With their margins, their indices still fit in 32 bits.
inline constexpr double max_grid_samples = 1024.0 * 1024 * 1024;

/// Floats at the points of a grid, with the first index the quickest. Each axis has a margin of one sample before
/// it and two after, so that a stencil never has to wrap.
class Samples {
 public:
  /// Throws InputError unless there are 2 or more along each axis, and no more than `max_grid_samples`.
  static Vec3<int> checked_count(const Vec& count);

  /// They are not set, and take no memory until they are.
  explicit Samples(const Vec3<int>& count);

  const Vec3<int>& count() const { return count_; }
  long stride(int axis) const { return strides_[axis]; }
  float* at(int i, int j, int k) { return values_.get() + offset(i, j, k); }
  const float* at(int i, int j, int k) const { return values_.get() + offset(i, j, k); }

  /// Wraps round, or else extrapolates.
  void fill_margins(bool periodic);

 private:
  long offset(int i, int j, int k) const { return i + 1 + (j + 1) * strides_.y + (k + 1) * strides_.z; }

  Vec3<int> count_;
  Vec3<long> strides_;
  std::unique_ptr<float, void (*)(void*)> values_{nullptr, std::free};
};

/// Gives each NaN a value that carries on from its neighbours, or else `far`. Returns samples whose trilinear
/// interpolant is negative in just the cells that had a NaN at a corner.
Samples fill_gaps(Samples& samples, bool periodic, float far);

}  // namespace beltrace
