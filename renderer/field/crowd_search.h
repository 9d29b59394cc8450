// Crowd::nearest() for a batch of registers. Evaluator finds it by its arguments' namespace.
#pragma once

#include <utility>

#include "field/crowd.h"
#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {

/// The searches that are still open, packed.
struct OpenSearches {
  size_t size = 0;
  Columns point;
  Column<float> off_centre, best;
  Column<uint32_t> entry, slot;
  std::vector<Crowd::Search<Lanes>> unpacked;

  void add(const Crowd::Search<Lanes>& s, Words slots, Mask keep) {
    store(point, size, pack(s.point, keep));
    store(off_centre, size, pack(s.off_centre, keep));
    store(best, size, pack(s.best, keep));
    store(entry, size, pack(s.entry, keep));
    store(slot, size, pack(slots, keep));
    size += count(keep);
  }
};

/// Most points need one member or none, and a few need many. So each round takes only the open ones a step further.
template <class Kind>
[[gnu::flatten]] void search_together(const Crowd& crowd, const Kind& kind, const Points* points, size_t blocks,
                                      Lanes* out) {
  thread_local OpenSearches kept;
  OpenSearches& open = kept;
  make_room(blocks * lane_count, open.point, open.off_centre, open.best, open.entry, open.slot);
  // Packing waits for the tables, so it has loops of its own, and the look-ups of many registers overlap.
  std::vector<Crowd::Search<Lanes>>& searches = open.unpacked;
  if (searches.size() < blocks) searches.resize(blocks);
  for (size_t i = 0; i < blocks; ++i) searches[i] = crowd.begin(points[i]);
  for (size_t i = 0; i < blocks; ++i) {
    out[i] = searches[i].rest;
    open.add(searches[i], Words::counting_from(i * lane_count), crowd.is_open(searches[i]));
  }
  for (bool first = true; open.size > 0; first = false) {
    const size_t n = std::exchange(open.size, 0);
    for (size_t i = 0; i < n; i += lane_count) {
      const Mask active = Mask::first(n - i);
      Crowd::Search<Lanes> search{load(open.point, i), load(open.off_centre, i),
                                  select(active, load(open.entry, i), 0U), load(open.best, i), 0.0};
      if (first) crowd.enter(search);
      crowd.advance(kind, search, active);
      searches[i / lane_count] = search;
    }
    for (size_t i = 0; i < n; i += lane_count) {
      const Crowd::Search<Lanes>& search = searches[i / lane_count];
      const Words slots = load(open.slot, i);
      const Lanes distance = min(search.best, search.rest);
      const auto slot = slots.values();
      for (size_t lane = 0; lane < std::min(lane_count, n - i); ++lane)
        out[slot[lane] / lane_count].set(slot[lane] % lane_count, distance.get(lane));
      open.add(search, slots, Mask::first(n - i) && crowd.is_open(search));
    }
  }
  for (size_t i = 0; i < blocks; ++i) out[i] = crowd.from_outside(points[i], out[i]);
}

}  // namespace beltrace::BELTRACE_SIMD
