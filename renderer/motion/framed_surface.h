// Frames on a surface's grid, after Hanson. A frame's z is the normal, and the frames together are the surface's
// quaternion Gauss map.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "motion/ring.h"

namespace beltrace {

/// Row after row, with u changing fastest.
template <class Item>
struct Grid {
  size_t columns = 0;
  size_t rows = 0;
  std::vector<Item> items{};

  template <class Make>
  static Grid of(size_t columns, size_t rows, const Make& make) {
    Grid grid{columns, rows};
    grid.items.reserve(columns * rows);
    for (size_t i = 0; i < columns * rows; ++i) grid.items.push_back(make(i % columns, i / columns));
    return grid;
  }
  Item& at(size_t i, size_t j) { return items[j * columns + i]; }
  const Item& at(size_t i, size_t j) const { return items[j * columns + i]; }
  Grid transposed() const {
    return of(rows, columns, [&](size_t i, size_t j) { return at(j, i); });
  }
};

struct SurfacePoint {
  Vec position;
  Vec tangent;  ///< Along u. This and the normal are unit vectors.
  Vec normal;
};

using FrameGrid = Grid<Quaternion>;

/// x is along u.
FrameGrid coordinate_frames(const Grid<SurfacePoint>& surface);
/// The least turn from `pole` to the normal, after the least from z to the pole, which for -z is i.
FrameGrid geodesic_frames(const Grid<SurfacePoint>& surface, const Vec& pole = z_axis);
/// The first corner's coordinate frame, carried by least turns along v, and from there along each row.
FrameGrid transported_frames(const Grid<SurfacePoint>& surface);

/// The sum of flat triangles in four dimensions, two to a cell, with diagonals from (i, j) to (i + 1, j + 1).
double quaternion_area(const FrameGrid& frames);

/// Whether two neighbours are too far apart to be samples of one smooth field.
inline bool is_jump(const Quaternion& a, const Quaternion& b) { return dot(a, b) < 0.5; }
/// The first sample after such a jump.
std::optional<Vec2<size_t>> find_jump(const FrameGrid& frames);

// The frames on a surface whose quaternion Gauss map has the least area.
struct AreaSearch {
  /// Across the seams in u and in v. Where there is none, that direction's edges are free.
  std::array<std::optional<Closing>, 2> closing{};
  std::optional<uint32_t> seed{};  ///< Starts from rolls at random, in place of a smooth field.
  std::optional<int> steps{};      ///< Stops early, to show a stage of the search.
};

/// Whether the normals agree along the two edges that end this direction (0 for u), and whether the positions do.
struct Seam {
  bool normals = true;
  bool positions = true;
};
Seam seam_of(const Grid<SurfacePoint>& surface, int direction);

/// The first corner has its coordinate frame: rolling every frame alike only turns S³. Throws InputError if the
/// frames cannot close both ways without a singular point.
FrameGrid least_area_frames(const Grid<SurfacePoint>& surface, const AreaSearch& search);

}  // namespace beltrace
