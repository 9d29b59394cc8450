// UnionGrid::nearest() for a batch of registers. Evaluator finds it by its arguments' namespace.
#pragma once

#include <utility>

#include "field/union_grid.h"
#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {

/// The searches that are still open, packed.
struct OpenSearches {
  size_t size = 0;
  Columns point;
  Column<float> off_centre;
  Column<float> best;      ///< Of the members before `entry`.
  Column<float> rest;      ///< From the cell's centre to the others. After a step, the result so far.
  Column<uint32_t> entry;  ///< At first, the cell.
  Column<uint32_t> member;
  Column<uint32_t> slot;

  /// Packs those of the searches at `i` that go on.
  void keep(size_t i, Mask these) {
    const auto move = [&](auto& column) { store(column, size, pack(load(column, i), these)); };
    move(point);
    move(off_centre);
    move(best);
    move(entry);
    move(slot);
    size += count(these);
  }
};

/// Most points need one member or none, and a few need many. So each round takes only the open ones a step further.
///
/// The tables are read in plain loops of their own, where many loads wait for the cache at once.
template <class Kind>
[[gnu::flatten]] void search_together(const UnionGrid& grid, const Kind& kind, const Points* points, size_t blocks,
                                      Lanes* out) {
  thread_local OpenSearches kept;
  OpenSearches& s = kept;
  size_t n = blocks * lane_count;
  make_room(n, s.point, s.off_centre, s.best, s.rest, s.entry, s.member, s.slot);
  for (size_t i = 0; i < n; i += lane_count) {
    const auto [point, off_centre, cell] = grid.place(points[i / lane_count]);
    store(s.point, i, point);
    store(s.off_centre, i, off_centre);
    store(s.entry, i, cell);
    store(s.best, i, infinity);
    store(s.slot, i, Words::counting_from(i));
  }
  uint32_t* entry = s.entry.data();
  uint32_t* member = s.member.data();
  float* rest = s.rest.data();
  const float* first_distances = grid.first_distances();
#pragma GCC unroll 8
  for (size_t i = 0; i < n; ++i) rest[i] = first_distances[entry[i]];
  for (size_t i = 0; i < n; i += lane_count) {
    out[i / lane_count] = load(s.rest, i) - load(s.off_centre, i);
    s.keep(i, grid.is_open<Lanes>(infinity, out[i / lane_count]));
  }
  const uint32_t* first_entries = grid.first_entries();
  for (size_t i = 0; i < s.size; ++i) entry[i] = first_entries[entry[i]];

  const UnionGrid::Entry* entries = grid.entries();
  const uint32_t* slot = s.slot.data();
  auto* results = reinterpret_cast<float*>(out);
  while ((n = std::exchange(s.size, 0)) > 0) {
    for (size_t i = 0; i < n; ++i) {
      const UnionGrid::Entry next = entries[entry[i]++];
      member[i] = next.member;
      rest[i] = next.next;
    }
    store(s.member, n, 0U);
    for (size_t i = 0; i < n; i += lane_count) {
      const auto [local, sizes] = UnionGrid::localize(load(s.point, i), fetch(grid.records(), member + i));
      const Lanes best = min(kind.distance(local, sizes), load(s.best, i));
      store(s.best, i, best);
      store(s.rest, i, min(best, load(s.rest, i) - load(s.off_centre, i)));
    }
    for (size_t i = 0; i < n; ++i) results[slot[i]] = rest[i];
    for (size_t i = 0; i < n; i += lane_count)
      s.keep(i, Mask::first(n - i) && grid.is_open(load(s.best, i), load(s.rest, i)));
  }
  for (size_t i = 0; i < blocks; ++i) out[i] = grid.from_outside(points[i], out[i]);
}

}  // namespace beltrace::BELTRACE_SIMD
