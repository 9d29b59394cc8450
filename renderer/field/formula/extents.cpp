#include "field/formula/extents.h"

#include "field/formula/operations.h"

namespace beltrace {
namespace {

constexpr double resolved = 3 * decade;
/// The size of zero: far below any other, and yet safe to add and subtract.
constexpr double nothing = -1e4;

double log_of(double magnitude) { return max(log(abs(magnitude)), nothing); }

Interval down_from(double high) { return {high - resolved, high}; }

}  // namespace

Interval Extents::size_of_sum(const Interval& a, const Interval& b, bool may_cancel) {
  const double high = log_sum(a.high, b.high);
  return {min(max(a.low, b.low), may_cancel ? high - resolved : high), high};
}

const Extents::Extent& Extents::of(Graph::Id id) {
  while (known_.size() <= id) {
    const Graph::Term& term = graph_.terms()[known_.size()];
    const auto given = given_.find(term.grid);
    const Interval range = given != given_.end() ? given->second : range_of(term);
    Interval size = size_of(term, range);
    const double excess = max(size.high - log_of(abs(range).high), 0);
    size = {min(max(size.low - excess, log_of(abs(range).low)), size.high - excess), size.high - excess};
    known_.push_back({range, size});
  }
  return known_[id];
}

Interval Extents::range_of(const Graph::Term& term) const {
  if (term.op == Op::constant) return Interval(term.offset);
  if (term.op <= Op::z) return region_[static_cast<int>(term.op) - static_cast<int>(Op::x)];
  if (term.op == Op::linear) return known_[term.a].range * term.scale + term.offset;
  if (operand_count(term.op) == 3)
    return look_up_at(term, Vec3<Interval>{known_[term.a].range, known_[term.b].range, known_[term.c].range});
  Interval range;
  with_operation(term,
                 [&](const auto& operation) { range = operation(known_[term.a].range, known_[term.b].range); });
  return range;
}

Interval Extents::size_of(const Graph::Term& term, const Interval& range) const {
  if (term.op == Op::constant) return Interval(log_of(term.offset));
  if (term.op <= Op::z) return down_from(log_of(abs(range).high));
  const Interval a = known_[term.a].size;
  const Interval b = known_[term.b].size;
  const bool crosses_zero = range.low < 0 && range.high > 0;
  switch (term.op) {
    case Op::linear: return size_of_sum(a + log_of(term.scale), Interval(log_of(term.offset)), crosses_zero);
    case Op::square: return a * 2;
    case Op::reciprocal: return -a;
    case Op::sqrt: return a * 0.5;
    case Op::exp: return min(max(known_[term.a].range, Interval(nothing)), Interval(-nothing));
    case Op::abs:
    case Op::magnitude: return a;
    case Op::multiply: return a + b;
    case Op::grid:
    case Op::distance:
    case Op::spline: return down_from(log_of(abs(range).high));
    case Op::floor: return down_from(max(a.high, 0));
    case Op::add:
    case Op::subtract: return size_of_sum(a, b, crosses_zero);
    case Op::min:
    case Op::max:
    case Op::log_sum:
    case Op::meet: return size_of_sum(a, b, true);
    default: return down_from(2 * decade);  // The rest give small numbers, whatever they are given.
  }
}

}  // namespace beltrace
