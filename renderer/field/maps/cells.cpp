#include "field/maps/cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <queue>

#include "field/maps/continuity.h"
#include "system/threads.h"

namespace beltrace {
namespace {

/// Halves all the cells that need it, in rounds.
class Divider {
 public:
  Divider(const MappedSolid& solid, const CellSizes& sizes)
      : solid_(solid), sizes_(sizes), may_jump_(solid.mapping.may_jump_anywhere()) {
    // Uneven, so that the cells' faces miss the planes where formulas tend to have their seams.
    const double margin = 2e-3 * largest(solid.bounds.high - solid.bounds.low);
    const Vec low = solid.bounds.low - Vec{1.13, 1.29, 1.41} * margin, high = solid.bounds.high + splat(margin);
    cells_.push_back({(low + high) / 2, (high - low) / 2});
    solid.evaluate(cells_);
  }

  std::vector<MapCell> run() {
    while (halve_some()) {
    }
    if (const std::optional<Vec> seam = may_jump_ ? find_stubborn() : std::nullopt) stubborn_ = seam;
    while (stubborn_ && halve_some()) {
    }
    std::vector<Vec> samples;
    const int count = solid_.mapping.step_count() > 8 ? 128 : 2048;
    for (int i = 1; i <= count; ++i) samples.push_back(solid_.bounds.scattered(i));
    for (size_t i = 0; i < cells_.size(); i += 1 + cells_.size() / count) samples.push_back(cells_[i].centre);
    require_defined(solid_, samples);
    return std::move(cells_);
  }

 private:
  /// Many steps make each cell slow to find.
  size_t most_cells() const { return 40'000 / (1 + solid_.mapping.step_count() / 16); }

  /// An error that cannot be seen.
  double negligible() const { return 2e-5 * radius_; }
  /// In the wider box that a ray takes for it.
  Vec widened(const MapCell& cell) const { return cell.half * 1.2 + splat(3e-7 * solid_.bounds.reach()); }
  bool may_jump(const MapCell& cell) const {
    return may_jump_ && solid_.mapping.may_jump(box_around(cell.centre, widened(cell)));
  }

  /// The longest axis that a seam in the cell does not run along.
  int axis_across_seam(const MapCell& cell) const {
    Vec lengths = cell.half;
    for (int axis = 0; axis < 3; ++axis) {
      const auto has_it_at_end = [&](double side) {
        Vec centre = cell.centre, half = widened(cell);
        centre[axis] += side * std::exchange(half[axis], 0);
        return solid_.mapping.may_jump(box_around(centre, half));
      };
      if (has_it_at_end(-1) && has_it_at_end(1)) lengths[axis] = 0;
    }
    return axis_of_largest(largest(lengths) > 0 ? lengths : cell.half);
  }

  /// By the cells whose images are about known.
  void estimate_radius() {
    Bounds known;
    for (const MapCell& cell : cells_) {
      if (!(cell.error() <= 0.5 * largest(cell.lengths()))) continue;
      const Vec reach{spread(cell.image.x.slope), spread(cell.image.y.slope), spread(cell.image.z.slope)};
      known.include(centre_of(cell.image) - reach);
      known.include(centre_of(cell.image) + reach);
    }
    radius_ = known.empty() ? 0 : length(known.high - known.low) / 2;
  }

  bool halve_some() {
    std::erase_if(cells_, [](const MapCell& cell) { return !cell.has_solid(); });
    estimate_radius();
    const bool has_room = cells_.size() < std::min(sizes_.count, most_cells());
    // Every ray would meet a cell whose image is very vague, so those get more room.
    const bool has_room_for_vague = !may_jump_ && cells_.size() < 16 * std::min(sizes_.count, most_cells() / 5);
    std::vector<MapCell> kept, curved, trials, halves;
    for (const MapCell& cell : cells_) {
      // A wild one cannot be traced as it is.
      const bool has_seam = (stubborn_ || cell.error() == infinity) && may_jump(cell);
      const bool wild = has_seam || cell.error() == infinity;
      const bool too_curved = wild || cell.error() > sizes_.error * radius_;
      const bool is_sliver = smallest(cell.half) < 4e-7 * solid_.bounds.reach();
      const bool too_long = has_room && !is_sliver && cell.field.high > 0 &&
                            cell.error() < largest(cell.lengths()) &&
                            length(cell.lengths()) > sizes_.on_surface * radius_;
      if (too_curved && (is_sliver || (wild && cells_.size() > most_cells()))) {
        drop(cell, is_sliver);
      } else if (has_seam) {
        for (const int which : {0, 1}) halves.push_back(cell.halved(axis_across_seam(cell), which));
      } else if (wild || (too_curved && has_room && !too_long) ||
                 (has_room_for_vague && cell.error() > 6 * sizes_.error * radius_)) {
        curved.push_back(cell);
        for (int i = 0; i < 6; ++i) trials.push_back(cell.halved(i / 2, i % 2));
      } else if (too_long) {
        for (const int which : {0, 1}) halves.push_back(cell.halved(axis_of_largest(cell.lengths()), which));
      } else {
        kept.push_back(cell);
      }
    }
    solid_.evaluate(trials);
    solid_.evaluate(halves);
    for (size_t i = 0; i < curved.size(); ++i) {
      const auto best = trials.begin() + 6 * static_cast<long>(i) + 2L * best_axis(curved[i], &trials[6 * i]);
      halves.insert(halves.end(), best, best + 2);
    }
    cells_ = std::move(kept);
    cells_.insert(cells_.end(), halves.begin(), halves.end());
    return !halves.empty();
  }

  /// The one that leaves the least error. If none helps much, several halvings are needed, and it is the longest.
  static int best_axis(const MapCell& whole, const MapCell* trials) {
    Vec gain;
    for (int i = 0; i < 6; ++i) {
      const double error = trials[i].has_solid() ? trials[i].error() : 0;
      gain[i / 2] += error < whole.error() ? 0.5 - 0.5 * error / whole.error() : 0;
    }
    if (!(largest(gain) > 0.28)) return axis_of_largest(whole.half);
    // Many thin plates are slower to trace than as many cubes.
    const Vec lengths = whole.lengths();
    for (int axis = 0; axis < 3 && whole.error() < largest(lengths); ++axis)
      gain[axis] *= std::sqrt(lengths[axis] / largest(lengths) + 0.01);
    return axis_of_largest(gain + whole.half * (0.001 / largest(whole.half)));
  }

  /// A sliver round a 0/0 is too thin for floats to find.
  void drop(const MapCell& cell, bool is_sliver) {
    constexpr size_t most_searches = 2000;
    const auto seam =
        dropped_++ < most_searches || !is_sliver ? require_continuous(solid_, cell, negligible()) : std::nullopt;
    if (seam) stubborn_ = seam;
    if (is_sliver) return;
    if (!stubborn_) stubborn_ = find_stubborn();
    throw InputError(
        fmt::format("this deformation cannot be bounded near {}, which is in the solid; write it with no 0/0, "
                    "floor or mod there, or if it is a flow, smooth its velocity or lower t",
                    point_text(seam.value_or(stubborn_.value_or(cell.centre)), solid_.bounds.reach())));
  }

  /// Looks into the worst of the cells that may have a jump, and a spread of the others.
  std::optional<Vec> find_stubborn() const {
    constexpr size_t some = 24;
    std::vector<MapCell> suspects;
    std::ranges::copy_if(cells_, std::back_inserter(suspects), [&](const MapCell& cell) { return may_jump(cell); });
    std::ranges::stable_sort(suspects, std::greater(), &MapCell::error);
    std::optional<Vec> found;
    for (size_t i = 0; i < suspects.size(); i += i < some ? 1 : 1 + suspects.size() / some) {
      if (const auto seam = require_continuous(solid_, suspects[i], negligible())) found = seam;
    }
    return found;
  }

  const MappedSolid& solid_;
  CellSizes sizes_;
  bool may_jump_;
  std::vector<MapCell> cells_;
  double radius_ = 0;
  std::optional<Vec> stubborn_;  ///< A place where the ranges do not close in, though there is no jump.
  size_t dropped_ = 0;
};

/// By branch and bound, the cell that reaches farthest.
MapCell outermost(const MappedSolid& solid, const std::vector<MapCell>& cells, const Vec& direction, int halvings) {
  const auto height = [&](const MapCell& cell) {
    return dot(direction, centre_of(cell.image)) + cell.reach(direction);
  };
  std::vector<MapCell> finer;
  const auto cell_at = [&](size_t i) -> const MapCell& {
    return i < cells.size() ? cells[i] : finer[i - cells.size()];
  };
  std::priority_queue<std::pair<double, size_t>> pending;
  for (size_t i = 0; i < cells.size(); ++i) pending.emplace(height(cells[i]), i);
  for (int i = 0; i < halvings; ++i) {
    const MapCell cell = cell_at(pending.top().second);
    const int axis = axis_of_largest(cell.lengths() + cell.half * (cell.error() / largest(cell.half)));
    std::array halves{cell.halved(axis, 0), cell.halved(axis, 1)};
    solid.evaluate(halves);
    if (std::ranges::any_of(halves,
                            [](const MapCell& half) { return half.has_solid() && half.error() == infinity; }) ||
        (pending.size() == 1 && std::ranges::none_of(halves, &MapCell::has_solid)))
      break;
    pending.pop();
    for (const MapCell& half : halves) {
      if (!half.has_solid()) continue;
      pending.emplace(height(half), cells.size() + finer.size());
      finer.push_back(half);
    }
  }
  return cell_at(pending.top().second);
}

}  // namespace

MapCell MapCell::halved(int axis, int which) const {
  MapCell part{centre, half};
  part.half[axis] /= 2;
  part.centre[axis] += part.half[axis] * (2 * which - 1);
  return part;
}

void MappedSolid::evaluate(std::span<MapCell> cells) const {
  constexpr size_t batch = 32;
  std::vector<MapCell*> live;
  for (MapCell& cell : cells) {
    cell.field = occupancy(cell.centre, cell.half);
    if (cell.has_solid()) live.push_back(&cell);
  }
  const auto map_batch = [&](size_t which) {
    const auto some = std::span(live).subspan(which * batch, std::min(batch, live.size() - which * batch));
    Scratch<Vec3<BoxForm<double>>> boxes(batch);
    for (size_t i = 0; i < some.size(); ++i) boxes[i] = box_around(some[i]->centre, some[i]->half);
    mapping.apply(std::span(boxes.data(), some.size()));
    for (size_t i = 0; i < some.size(); ++i) some[i]->image = boxes[i];
  };
  const size_t batches = (live.size() + batch - 1) / batch;
  if (batches > 1 && mapping.step_count() * batches > 16) return in_parallel(batches, map_batch);
  for (size_t which = 0; which < batches; ++which) map_batch(which);
}

std::vector<MapCell> divide(const MappedSolid& solid, const CellSizes& sizes) {
  return solid.bounds.empty() ? std::vector<MapCell>() : Divider(solid, sizes).run();
}

Cover cover_of(const MappedSolid& solid, const std::vector<MapCell>& cells) {
  if (cells.empty()) return {};
  Cover cover;
  Vec low, high;
  for (int i = 0; i < 27; ++i) {
    const Vec way = Vec3<int>{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1}.as<double>();
    if (way == Vec()) continue;
    const bool is_axis = length_squared(way) == 1;
    const MapCell cell = outermost(solid, cells, normalize(way), is_axis ? 300 : 60);
    Vec corner = centre_of(cell.image);
    for (int k = 0; k < 3; ++k) corner += slope_of(cell.image, k) * sign(dot(slope_of(cell.image, k), way));
    cover.points.push_back(corner);
    const int axis = axis_of_largest(abs(way));
    if (is_axis) (way[axis] < 0 ? low : high)[axis] = cell.image[axis].centre + way[axis] * cell.reach(way);
  }
  cover.bounds = Bounds::box(low, high);
  double radius = 0;
  for (size_t i = 0; i < cells.size(); ++i) {
    const Vec centre = centre_of(cells[i].image);
    const Vec lengths = cells[i].lengths();
    radius = max(radius, length(centre - cover.bounds.ball.centre) + spread(lengths) + cells[i].error());
    if (i % (1 + cells.size() / 600) == 0) cover.points.push_back(centre);
  }
  cover.bounds.ball.radius = min(cover.bounds.ball.radius, radius);
  for (Vec& p : cover.points) p = min(max(p, low), high);
  return cover;
}

}  // namespace beltrace
