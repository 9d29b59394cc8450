#include "field/union_grid.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace beltrace {
namespace {

/// Half a cell's diagonal, in cells: the farthest that a point is from its cell's centre.
constexpr double cell_radius = 0.8660254037844386;
/// In cells. A member nearer than this to a cell's centre is on its list, so one that is not is over a cell from
/// all of its points, which is `settled_`.
constexpr double listed = 1 + 1.05 * cell_radius;
/// In cells. A list's last distance need say no more than this, so farther members need not be measured.
constexpr double measured = 1.5 * listed;
/// A block is split unless its nearest member is this many times its spread beyond `listed`. That keeps the bound
/// that its cells share within a small factor of their own.
constexpr double far_block = 4;

/// Cells and members are numbered in floats, which count exactly to 2²⁴.
constexpr double least_cells = 1e5;
constexpr double most_cells = 2e6;
constexpr double cells_a_member = 1500;
/// Members that overlap are all listed wherever they do, so the grid is kept coarse enough to stay under this.
constexpr double most_entries = 2.5e7;

Vec cells_in(const Vec& extent, double cell) { return extent / cell + splat(3.0); }

/// A member's own box.
struct Footprint {
  Vec edges;
  Vec stretch;  ///< Of each edge, in the union. Its distance is understated by as much that way.
};

double choose_cell(const Vec& extent, const std::vector<Footprint>& members) {
  const double wanted = clamp(cells_a_member * static_cast<double>(members.size()), least_cells, most_cells);
  const auto volume = [](const Vec& v) { return v.x * v.y * v.z; };
  const auto entries = [&](double cell) {
    double sum = 0;
    const Vec across = splat(length(cells_in(extent, cell)));
    for (const auto& [edges, stretch] : members)
      sum += volume(min((edges / cell + splat(2 * listed)) * stretch, across));
    return sum;
  };
  double cell = largest(extent);
  while (volume(cells_in(extent, cell)) < wanted) cell *= 0.97;
  while (cell < largest(extent) && entries(cell) > most_entries) cell *= 1.1;
  return cell;
}

}  // namespace

/// Fills the grid from the top of an octree down.
///
/// The invariant: for each cell of a block, the block's `candidates` hold every member within `measured` of the
/// cell's centre, and the member that is nearest to it. A distance changes by at most the `spread` between the
/// block's centre and a cell's, which says whom to hand down.
class UnionGrid::Builder {
 public:
  Builder(UnionGrid& grid, const std::vector<Member>& members, const Vec3<int>& cells)
      : grid_(grid), members_(members), cells_(cells) {}

  void fill(const Vec3<int>& corner, int side, const std::vector<uint32_t>& candidates) {
    if (corner.x >= cells_.x || corner.y >= cells_.y || corner.z >= cells_.z) return;
    const double cell = grid_.cell_;
    const double spread = cell_radius * cell * (side - 1);
    std::vector<Near> near = measure(candidates, grid_.low_ + (corner.as<double>() + splat(side / 2.0)) * cell);
    const double least = std::ranges::min(near).first;
    if (side == 1 || least >= listed * cell + far_block * spread) {
      const auto first_entry = static_cast<uint32_t>(grid_.entries_.size());
      return assign(corner, side, first_entry, add_list(near, least, spread));
    }
    std::vector<uint32_t> kept;
    for (const auto& [distance, i] : near) {
      if (distance <= max(least + 2 * spread, measured * cell + spread)) kept.push_back(i);
    }
    for (int i = 0; i < 8; ++i) fill(corner + Vec3<int>{i % 2, i / 2 % 2, i / 4} * (side / 2), side / 2, kept);
  }

 private:
  using Near = std::pair<float, uint32_t>;  ///< A distance, and the member that it is to.

  std::vector<Near> measure(const std::vector<uint32_t>& candidates, const Vec& point) const {
    std::vector<Near> near(candidates.size());
    std::visit(
        [&]<class Kind>(const Kind& kind) {
          if constexpr (takes<Kind>) {
            std::ranges::transform(candidates, near.begin(), [&](uint32_t i) {
              return Near(kind.distance(members_[i].to_local.point(point), members_[i].sizes), i);
            });
          }
        },
        grid_.shape_);
    return near;
  }

  /// For a single cell, or a block so far from every member that it lists none. Returns the first distance.
  float add_list(std::vector<Near>& near, double least, double spread) {
    const auto is_far = [limit = listed * grid_.cell_](const Near& entry) { return entry.first >= limit; };
    double rest = max(least - spread, measured * grid_.cell_);
    for (const Near& entry : near) rest = is_far(entry) ? min(rest, entry.first - spread) : rest;
    std::erase_if(near, is_far);
    std::ranges::sort(near);
    near.emplace_back(rest, 0);
    for (size_t i = 0; i + 1 < near.size(); ++i) grid_.entries_.push_back({near[i].second, near[i + 1].first});
    return near.front().first;
  }

  void assign(const Vec3<int>& corner, int side, uint32_t first_entry, float nearest) {
    for (int z = corner.z; z < std::min(corner.z + side, cells_.z); ++z) {
      for (int y = corner.y; y < std::min(corner.y + side, cells_.y); ++y) {
        for (int x = corner.x; x < std::min(corner.x + side, cells_.x); ++x) {
          const int cell = (z * cells_.y + y) * cells_.x + x;
          grid_.first_entry_[cell] = first_entry;
          grid_.nearest_[cell] = nearest;
        }
      }
    }
  }

  UnionGrid& grid_;
  const std::vector<Member>& members_;
  Vec3<int> cells_;
};

UnionGrid::UnionGrid(const Shape& shape, const std::vector<Member>& members) : shape_(shape) {
  Bounds all;
  std::vector<Footprint> footprints;
  for (const auto& [to_local, sizes] : members) {
    const Bounds own = Solid{shape, sizes}.bounds();
    const Transform to_union = to_local.inverse();
    all = merge(all, own.transformed(to_union));
    footprints.push_back(
        {own.high - own.low,
         {length(to_union.vector(x_axis)), length(to_union.vector(y_axis)), length(to_union.vector(z_axis))}});
    auto& values = records_.emplace_back().values;
    std::ranges::copy(to_local.as_floats(), values.begin());
    for (size_t i = 0; i < 4; ++i) values[12 + i] = static_cast<float>(sizes[i]);
  }

  cell_ = choose_cell(all.high - all.low, footprints);
  const Vec3<int> cells = cells_in(all.high - all.low, cell_).as<int>();
  low_ = all.low - splat(cell_);
  high_ = low_ + (cells.as<double>() - splat(0.01)) * cell_;
  strides_ = {1, 1.0 * cells.x, 1.0 * cells.x * cells.y};
  settled_ = cell_;
  first_entry_.resize(static_cast<size_t>(cells.x) * cells.y * cells.z);
  nearest_.resize(first_entry_.size());

  std::vector<uint32_t> everyone(members.size());
  std::iota(everyone.begin(), everyone.end(), 0U);
  const auto side = std::bit_ceil(static_cast<unsigned>(std::max({cells.x, cells.y, cells.z})));
  Builder(*this, members, cells).fill({}, static_cast<int>(side), everyone);
  entries_.push_back({});  // A lane that is done with the last list reads on.
}

}  // namespace beltrace
