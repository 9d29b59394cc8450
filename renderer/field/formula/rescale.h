// Rewrites a formula so that floats can hold all of its parts.
//
// Each term becomes a sum of m·eᴸ, where m and L are both modest. A term that fits as it is stays itself, with L =
// 0, so a tame formula costs nothing. A mere change of scale makes L a constant, and costs a product. A high power
// or a steep exponential goes into L, and sums of those become ln(eᵃ + eᵇ). That is also what makes them quick to
// trace: x⁵⁰ + y⁵⁰ - 1 can be bounded only along a fiftieth of x, but its logarithm is nearly straight.
#pragma once

#include <map>

#include "field/formula/extents.h"

namespace beltrace {

class Rescaler {
 public:
  using Id = Graph::Id;

  /// With `may_underflow`, a falling exponential is left as it is, to vanish. See needs_logarithms().
  Rescaler(Graph& graph, const Bounds& region, bool may_underflow = false);

  /// A term with the same values in the region, up to 10²⁵.
  Id value_of(Id id);
  /// A term with the same sign in the region, and the same normal where it is zero.
  Id sign_of(Id id) { return sign_of(id, 1, 0); }
  /// A constant multiple of the term, in which no logarithm has a huge argument; or else the term itself. Its
  /// derivatives are then free of huge numbers too, whose quotients would be mostly rounding.
  Id steadied(Id id);
  /// Whether anything so far has depended on a varying L. If not, no exponential vanished where it matters.
  bool needs_logarithms() const { return needs_logarithms_; }

 private:
  /// m·eᴸ.
  struct Part {
    Id m, l;
  };
  using Sum = std::vector<Part>;

  const Sum& sum_of(Id id);
  bool is_tame(Id id);
  Sum rewritten(const Graph::Term& term);
  Id sign_of(Id id, double scale, double offset);

  Sum added(Sum a, const Sum& b);
  Sum scaled(Sum sum, double factor);
  Part added(const Part& a, const Part& b);
  Sum gathered(const Sum& sum);
  Part collapsed(const Sum& sum);
  std::pair<Id, Id> aligned(const Part& a, const Part& b);
  Part product(Part a, Part b);
  Part squared(const Part& a);
  Part extreme(Op op, const Part& a, const Part& b);
  Id of_logs(Op op, Id a, Id b);
  Part emptied(const Part& part);
  Id plain(const Part& given);

  Part whole(Id m) { return {m, graph_.constant(0)}; }
  Part constant(double value);
  Part placed(const Part& part, double share_above_one);
  Part shifted(const Part& part, double l, double faintest);
  std::optional<Part> as_logarithm(const Part& part);
  Id log_of_magnitude(Id id);
  bool is_steady(const Part& part) const { return graph_.constant_value(part.l).has_value(); }
  Interval size(const Part& part) { return extents_.size(part.m) + extents_.range(part.l); }

  Graph& graph_;
  Extents extents_;
  std::map<Id, Sum> sums_;
  bool may_underflow_;
  bool needs_logarithms_ = false;
};

}  // namespace beltrace
