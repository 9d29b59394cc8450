#pragma once

#include <span>
#include <vector>

#include "math/affine_form.h"

namespace beltrace {

/// A BVH whose boxes may be turned and skewed: each is where three slabs meet. A ray is tried on all of a branch's
/// children at once.
struct SlabTree {
  static constexpr size_t width = 8;
  static constexpr uint32_t item_flag = 1U << 31U;

  static constexpr uint32_t none = UINT32_MAX;
  static std::array<uint32_t, 2 * width> none_yet() {
    std::array<uint32_t, 2 * width> all{};
    all.fill(none);
    return all;
  }

  using Row = std::array<float, width>;
  struct Slabs {
    Vec3<Row> normal;  ///< Of unit length.
    Row middle, half;
  };
  struct alignas(32) Branch {
    std::array<Slabs, 3> slabs{};
    /// Other branches, or items with the flag; then `none`, as far as the widest register reads.
    std::array<uint32_t, 2 * width> children = none_yet();
    uint32_t count = 0;
  };

  SlabTree() = default;
  /// Each item is the range of a point over a box.
  explicit SlabTree(std::span<const Vec3<BoxForm<double>>> items);

  std::vector<Branch> branches{1};  ///< The root is first.
};

}  // namespace beltrace
