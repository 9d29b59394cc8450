#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "math/bounds.h"
#include "math/quad.h"

namespace beltrace {

/// A BVH for what a solid asks of its triangles: the nearest, and all that a segment crosses. Embree answers both
/// by a call back for each triangle, and this tests four at a time.
class TriangleTree {
 public:
  using Corners = std::array<Vec3<float>, 3>;

  struct Foot {
    Vec point;
    double u = 0, v = 0;  ///< The shares of the second corner and the third.
    uint32_t triangle = 0;
  };
  struct Crossing {
    double share;  ///< Of the segment.
    uint32_t triangle;
    int entry;  ///< 1 if it goes in at the triangle's front, and -1 at its back.
  };

  /// There must be at least one.
  explicit TriangleTree(std::span<const Corners> triangles);

  Vec3<Vec> corners(uint32_t triangle) const;
  Foot nearest(const Vec& p) const;
  /// Appends them in any order. A segment through an edge crosses just one of the two triangles that share it.
  void cross(const Vec& from, const Vec& to, std::vector<Crossing>& found) const;

 private:
  static constexpr uint32_t leaf_flag = 1U << 31U;

  struct Branch {
    Vec3<Quad> low, high;
    std::array<uint32_t, 4> children{};
  };
  /// A short one repeats its last triangle.
  struct Leaf {
    Vec3<Quad> a, b, c, normal;
    std::array<uint32_t, 4> triangles{};

    Quad distances_squared(const Vec3<Quad>& p) const;
    Vec3<Vec> corners(uint32_t slot) const;
  };
  struct Item {
    Vec3<float> centre;
    uint32_t triangle;
  };
  struct Built;

  Built build(std::span<Item> items, size_t first_leaf, size_t branch, std::span<const Corners> triangles);
  Built build_leaf(std::span<const Item> items, size_t leaf, std::span<const Corners> triangles);

  std::vector<Branch> branches_;
  std::vector<Leaf> leaves_;
  std::vector<uint32_t> slots_;  ///< For each triangle: four times its leaf, plus its place there.
  float size_ = 0;               ///< The greatest coordinate.
};

}  // namespace beltrace
