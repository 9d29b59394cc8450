#pragma once

#include <vector>

#include "field/formula/graph.h"
#include "math/bounds.h"
#include "math/interval.h"

namespace beltrace {

inline constexpr double decade = 2.302585092994046;  ///< ln 10.

/// How great each term of a graph gets in a region. It keeps up as the graph grows.
class Extents {
 public:
  /// Some grids may be `given` ranges, in place of their own.
  Extents(const Graph& graph, const Bounds& region, std::map<const SampledGrid*, Interval> given = {})
      : graph_(graph), region_(box_between(region.low, region.high)), given_(std::move(given)) {}

  /// Bounds on its values.
  Interval range(Graph::Id id) { return of(id).range; }
  /// The natural logarithms of the least and the greatest magnitude that matter. This is an estimate: a term that
  /// passes through zero counts only down to a thousandth of its greatest, and a pole only up to a thousandfold.
  Interval size(Graph::Id id) { return of(id).size; }

  /// The size of a sum. Where one part is too small to matter, the other hides it, unless they may cancel.
  static Interval size_of_sum(const Interval& a, const Interval& b, bool may_cancel);

 private:
  struct Extent {
    Interval range, size;
  };

  const Extent& of(Graph::Id id);
  Interval range_of(const Graph::Term& term) const;
  Interval size_of(const Graph::Term& term, const Interval& range) const;

  const Graph& graph_;
  Vec3<Interval> region_;
  std::map<const SampledGrid*, Interval> given_;
  std::vector<Extent> known_;
};

}  // namespace beltrace
