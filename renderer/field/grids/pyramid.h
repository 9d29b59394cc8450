#pragma once

#include <vector>

#include "field/grids/samples.h"
#include "simd/record.h"

namespace beltrace {

enum class Interpolation : uint8_t {
  cubic,  ///< Catmull and Rom's. It is local, so one wild sample spoils only the cells round it.
  linear,
};

/// Bounds on an interpolant over windows of its cells, of every size. It holds nothing of any one level set.
///
/// A tier divides the grid into blocks, and has a window for each: that block and the next, along each axis. So a
/// box that is no wider than a block lies in the window of its low corner, and one look-up bounds it.
class Pyramid {
 public:
  template <class T>
  struct Window {
    T low, high;
    /// Bounds on the second derivatives along one axis, and along two. For a trilinear interpolant, the first is on
    /// the jump in its slope from one cell to the next.
    T bend, twist;
  };

  /// The samples' margins must be filled.
  Pyramid(const Samples& samples, const Vec3<int>& cells, Interpolation interpolation, bool periodic);

  /// One that holds the box from `corner`, which is within the grid, to `width` beyond it along each axis.
  template <class T>
  auto window_over(const Vec3<T>& corner, const T& width) const {
    const auto [per_block, row, layer, start] =
        fetch_four(tiers_.data()->data(), to_index(min(width * per_finest_, T(tiers_.size() - 1.0))) << 2U);
    const Vec3<T> block = corner * per_block;
    return to_index(start + floor(block.x) + floor(block.y) * row + floor(block.z) * layer) << 2U;
  }
  template <class Index>
  void prefetch(const Index& window) const {
    prefetch_each(&windows_.data()->low, window);
  }
  template <class Index>
  auto bounds_in(const Index& window) const {
    const auto [low, high, bend, twist] = fetch_four(&windows_.data()->low, window);
    return Window<std::remove_const_t<decltype(low)>>{low, high, bend, twist};
  }

 private:
  double per_finest_;  ///< The finest blocks to a cell.
  /// For each width of box, in finest blocks: its tier's blocks to a cell, its strides, and its first window.
  std::vector<std::array<float, 4>> tiers_;
  std::vector<Window<float>> windows_;
};

}  // namespace beltrace
