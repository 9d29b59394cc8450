#include "field/formula/rescale.h"

#include <algorithm>
#include <set>
#include <span>

namespace beltrace {
namespace {

using Id = Graph::Id;

/// The sizes that a term may have. There is room to square its greatest, as ranges do, and for its least to cancel.
constexpr double greatest_size = 15 * decade;
constexpr double least_size = -30 * decade;
constexpr double widest = greatest_size - least_size;
constexpr double share_above = greatest_size / widest;
constexpr double saturated_size = 25 * decade;
/// An exponential that spans more than e to this is bounded far better by way of its exponent.
constexpr double steep = 20;
/// An exponential that rises less than e to this above the rest of its sum is cheaper as it is.
constexpr double gentle = 12;
/// Sums are kept in parts, to be put together all at once, up to this many.
constexpr size_t most_parts = 32;

bool fits(const Interval& size) { return abs(size.high) <= greatest_size && size.low >= least_size; }

}  // namespace

Rescaler::Rescaler(Graph& graph, const Bounds& region, bool may_underflow)
    : graph_(graph), extents_(graph, region), may_underflow_(may_underflow) {}

Id Rescaler::value_of(Id id) { return plain(collapsed(sum_of(id))); }

Id Rescaler::steadied(Id id) {
  const Sum& sum = sum_of(id);
  return needs_logarithms_ && sum.size() == 1 && is_steady(sum[0]) ? sum[0].m : id;
}

// The sign of a max or a min follows from its operands' signs, so each of those gets a scale of its own.
Id Rescaler::sign_of(Id id, double scale, double offset) {
  const Graph::Term term = graph_.terms()[id];
  if (term.op == Op::linear) return sign_of(term.a, scale * term.scale, scale * term.offset + offset);
  if (term.op == Op::max || term.op == Op::min) {
    const double flip = (term.op == Op::max) == (scale > 0) ? 1 : -1;
    const Id a = sign_of(term.a, flip * scale, flip * offset);
    return graph_.linear(graph_.apply(Op::meet, a, sign_of(term.b, flip * scale, flip * offset)), flip);
  }
  const Sum sum = gathered(sum_of(graph_.linear(id, scale, offset)));
  needs_logarithms_ = needs_logarithms_ || !is_steady(sum[0]);
  if (sum.size() == 2) {
    const double first = graph_.constant_value(sum[0].m).value_or(0);
    if (first * graph_.constant_value(sum[1].m).value_or(0) == -1)
      return graph_.linear(of_logs(Op::subtract, sum[0].l, sum[1].l), first);
  }
  const Part part = collapsed(sum);
  return extents_.size(part.m).high < -steep ? placed(part, share_above).m : part.m;
}

// Operands come before their terms, so this needs no recursion, however long the formula.
const Rescaler::Sum& Rescaler::sum_of(Id id) {
  std::set<Id> needed;
  for (std::vector<Id> pending{id}; !pending.empty();) {
    const Id next = pending.back();
    pending.pop_back();
    if (sums_.contains(next) || !needed.insert(next).second) continue;
    graph_.terms()[next].each_operand([&](Id operand) { pending.push_back(operand); });
  }
  for (const Id next : needed)
    sums_[next] = is_tame(next) ? Sum{whole(next)} : rewritten(Graph::Term(graph_.terms()[next]));
  return sums_[id];
}

bool Rescaler::is_tame(Id id) {
  const Graph::Term term = graph_.terms()[id];
  const auto is_itself = [&](Id operand) {
    const Sum& sum = sums_[operand];
    return sum.size() == 1 && sum[0].m == operand && graph_.constant_value(sum[0].l) == 0.0;
  };
  if (term.op <= Op::z && (term.op != Op::constant || term.offset == 0)) return true;
  const std::array operands = term.operands();
  if (!std::all_of(operands.begin(), operands.begin() + operand_count(term.op), is_itself)) return false;
  if (term.offset != 0 && log(abs(term.offset)) < least_size) return false;
  const Interval size = extents_.size(id);
  if (may_underflow_ && size.high <= greatest_size && size.high > -steep) return true;
  return fits(size) && (term.op != Op::exp || size.width() < steep);
}

Rescaler::Sum Rescaler::rewritten(const Graph::Term& term) {
  const Op op = term.op;
  if (op == Op::constant) return {constant(term.offset)};
  if (op == Op::linear) {
    const Sum sum = scaled(sums_[term.a], term.scale);
    return term.offset == 0 ? sum : added(sum, {constant(term.offset)});
  }
  if (op == Op::add || op == Op::subtract)
    return added(sums_[term.a], scaled(sums_[term.b], op == Op::add ? 1 : -1));

  // Data may be zero throughout, as the slope across a slab is, and zero has no size to be scaled by.
  if (op == Op::grid && abs(extents_.range(graph_.apply(term))).high == 0) return {whole(graph_.constant(0))};
  if (operand_count(op) == 3)
    return {whole(graph_.apply(term.with_operands([&](Id operand) { return plain(collapsed(sums_[operand])); })))};

  const Part a = collapsed(sums_[term.a]);
  const Part b = operand_count(op) == 2 ? collapsed(sums_[term.b]) : a;
  switch (op) {
    case Op::multiply: return {product(a, b)};
    case Op::square: return {squared(a)};
    case Op::reciprocal: {
      const Part low = placed(a, 1 - share_above);
      return {{graph_.apply(op, low.m), graph_.linear(low.l, -1)}};
    }
    case Op::sqrt: return {{graph_.apply(op, a.m), graph_.linear(a.l, 0.5)}};
    case Op::abs: return {{graph_.apply(op, a.m), a.l}};
    case Op::exp: return {{graph_.constant(1), plain(a)}};
    case Op::min:
    case Op::max: return {extreme(op, a, b)};
    default: break;
  }
  needs_logarithms_ = needs_logarithms_ || !is_steady(a) || !is_steady(b);
  if (op == Op::sign) return {whole(graph_.apply(op, a.m))};
  if (op == Op::log) return {whole(graph_.apply(Op::add, graph_.apply(op, a.m), a.l))};
  if (op == Op::sin && size(a).high < -steep) return {a};
  if (op == Op::log_sum) {
    const Id first = plain(a);
    return {whole(graph_.apply(op, first, plain(b)))};
  }
  if (operand_count(op) == 1) return {whole(graph_.apply(term.with_operands([&](Id) { return plain(a); })))};
  const auto [y, x] = aligned(placed(a, 0), placed(b, 0));
  return {whole(graph_.apply(op, y, x))};
}

/// The part with a constant L, if there is one, stays first and alone.
Rescaler::Sum Rescaler::added(Sum a, const Sum& b) {
  for (const Part& part : b) {
    if (is_steady(part) && is_steady(a[0])) {
      a[0] = added(a[0], part);
    } else {
      a.insert(is_steady(part) ? a.begin() : a.end(), part);
    }
  }
  return a.size() > most_parts ? Sum{collapsed(a)} : a;
}

Rescaler::Sum Rescaler::scaled(Sum sum, double factor) {
  for (Part& part : sum) part = {graph_.linear(part.m, sign(factor)), graph_.linear(part.l, 1, log(abs(factor)))};
  return sum;
}

/// Of two parts with a constant L. The lesser is kept from vanishing: it may be all that keeps a divisor from zero.
Rescaler::Part Rescaler::added(const Part& a, const Part& b) {
  const Interval total = Extents::size_of_sum(size(a), size(b), true);
  const double l = fits(total) ? 0 : total.high - min(total.width() * share_above, greatest_size);
  const double faintest = min(total.low - l - 6 * decade, -20 * decade);
  const Id first = shifted(a, l, faintest).m;
  return {graph_.apply(Op::add, first, shifted(b, l, faintest).m), graph_.constant(l)};
}

/// The same sum in as few parts as can be had without weights.
Rescaler::Sum Rescaler::gathered(const Sum& sum) {
  if (sum.size() == 1) return {sum[0]};
  const auto is_gentle = [&](const Part& part) { return size(part).high < size(sum[0]).low + gentle; };
  if (is_steady(sum[0]) && std::all_of(sum.begin() + 1, sum.end(), is_gentle)) {
    Part total = sum[0];
    for (const Part& part : std::span(sum).subspan(1))
      total.m = graph_.apply(Op::add, total.m, plain({part.m, of_logs(Op::subtract, part.l, total.l)}));
    return {total};
  }
  needs_logarithms_ = true;
  Sum groups;
  for (const Part& given : sum) {
    const Part part = as_logarithm(given).value_or(given);
    if (const auto alike = std::ranges::find(groups, part.m, &Part::m); alike != groups.end()) {
      alike->l = of_logs(Op::log_sum, alike->l, part.l);
    } else {
      groups.push_back(part);
    }
  }
  return groups;
}

Rescaler::Part Rescaler::collapsed(const Sum& sum) {
  const Sum groups = gathered(sum);
  Part total = groups[0];
  for (const Part& group : std::span(groups).subspan(1)) {
    const Part a = placed(total, 0);
    const Part b = placed(group, 0);
    const auto [first, second] = aligned(a, b);
    total = {graph_.apply(Op::add, first, second), of_logs(Op::log_sum, a.l, b.l)};
  }
  return total;
}

/// Each over the sum of their two eᴸ.
std::pair<Id, Id> Rescaler::aligned(const Part& a, const Part& b) {
  const Id lead = of_logs(Op::subtract, a.l, b.l);
  const Id first = graph_.apply(Op::multiply, a.m, graph_.apply(Op::logistic, lead));
  return {first, graph_.apply(Op::multiply, b.m, graph_.apply(Op::logistic, graph_.linear(lead, -1)))};
}

Rescaler::Part Rescaler::product(Part a, Part b) {
  const Interval total = extents_.size(a.m) + extents_.size(b.m);
  for (Part* factor : {&a, &b}) {
    if (fits(total)) break;
    if (total.width() <= widest) {
      *factor = placed(*factor, share_above);
    } else {  // Its zeros may be the surface, so they must stay in m.
      const auto logarithm = as_logarithm(*factor);
      *factor = logarithm ? *logarithm : emptied(*factor);
    }
  }
  const Id m = graph_.apply(Op::multiply, a.m, b.m);
  return {m, of_logs(Op::add, a.l, b.l)};
}

Rescaler::Part Rescaler::squared(const Part& a) {
  if (is_steady(a) && 2 * size(a).width() <= widest) return product(a, a);
  const Id l = of_logs(Op::add, a.l, log_of_magnitude(a.m));
  return {graph_.constant(1), graph_.linear(l, 2)};
}

Rescaler::Part Rescaler::extreme(Op op, const Part& a, const Part& b) {
  if (graph_.constant_value(b.m) == 0.0) return {graph_.apply(op, a.m, b.m), a.l};
  if (graph_.constant_value(a.m) == 0.0) return extreme(op, b, a);
  if (is_steady(a) && is_steady(b) && abs(size(a).high - size(b).high) < greatest_size) {
    const double l = graph_.constant_value(added(a, b).l).value_or(0);
    const Id first = shifted(a, l, -infinity).m;
    return {graph_.apply(op, first, shifted(b, l, -infinity).m), graph_.constant(l)};
  }
  needs_logarithms_ = true;
  const auto log_a = as_logarithm(a);
  const auto log_b = as_logarithm(b);
  if (log_a && log_b && log_a->m == log_b->m) {
    const bool greater = (op == Op::max) == (graph_.constant_value(log_a->m) > 0.0);
    return {log_a->m, graph_.apply(greater ? Op::max : Op::min, log_a->l, log_b->l)};
  }
  // The winner is taken whole, since a weight could not be small enough.
  const Id order = graph_.apply(Op::sign, collapsed(added(Sum{a}, scaled({b}, -1))).m);
  const Id takes_a = graph_.linear(order, op == Op::max ? 0.5 : -0.5, 0.5);
  const auto choose = [&](Id of_a, Id of_b) {
    const Id first = graph_.apply(Op::multiply, of_a, takes_a);
    return graph_.apply(Op::add, first, graph_.apply(Op::multiply, of_b, graph_.linear(takes_a, -1, 1)));
  };
  const Part first = placed(a, 0);
  const Part second = placed(b, 0);
  return {choose(first.m, second.m), choose(first.l, second.l)};
}

/// A sum, a difference or a log_sum, with the constants kept outside it, where they cancel in doubles.
Id Rescaler::of_logs(Op op, Id a, Id b) {
  const auto constant_in = [&](Id id) {
    const Graph::Term& term = graph_.terms()[id];
    return term.op == Op::linear ? term.offset : 0;
  };
  const double first = constant_in(graph_.constant_value(a) && op == Op::log_sum ? b : a);
  const double second = op == Op::log_sum ? first : constant_in(b);
  const Id bare = graph_.linear(a, 1, -first);
  const double outside = op == Op::log_sum ? first : first + (op == Op::add ? second : -second);
  return graph_.linear(graph_.apply(op, bare, graph_.linear(b, 1, -second)), 1, outside);
}

/// With m's magnitude moved into L as it varies, and only its sign and its zeros left.
Rescaler::Part Rescaler::emptied(const Part& part) {
  const Id taken = graph_.apply(Op::log, graph_.apply(Op::magnitude, part.m));
  return {graph_.apply(Op::mantissa, part.m), of_logs(Op::add, part.l, taken)};
}

Id Rescaler::plain(const Part& given) {
  // A cap on L would cut off good values too, if m could be far below its greatest.
  const bool vague = size(given).high > saturated_size && extents_.size(given.m).width() > greatest_size;
  const Part part = vague && !is_steady(given) ? emptied(given) : given;
  const double room = saturated_size - extents_.size(part.m).high;
  const Id l = extents_.range(part.l).high > room ? graph_.apply(Op::min, part.l, graph_.constant(room)) : part.l;
  return graph_.apply(Op::multiply, part.m, graph_.apply(Op::exp, l));
}

Rescaler::Part Rescaler::constant(double value) {
  return {graph_.constant(sign(value)), graph_.constant(log(abs(value)))};
}

/// With a constant moved between m and L, so that this share of m's sizes is above 1.
Rescaler::Part Rescaler::placed(const Part& part, double share_above_one) {
  if (graph_.constant_value(part.m) == 0.0) return part;
  const Interval size = extents_.size(part.m);
  const double shift = clamp(size.high - min(size.width(), widest) * share_above_one, least_size, -least_size);
  return {graph_.linear(part.m, exp(-shift)), graph_.linear(part.l, 1, shift)};
}

/// With this constant for its constant L; but m's greatest size is raised to `faintest` if it is less.
Rescaler::Part Rescaler::shifted(const Part& part, double l, double faintest) {
  if (graph_.constant_value(part.m) == 0.0) return {part.m, graph_.constant(l)};
  const double shift = max(extents_.range(part.l).low - l, faintest - extents_.size(part.m).high);
  return {graph_.linear(part.m, exp(shift)), graph_.constant(l)};
}

/// With m = ±1, if m never changes sign.
std::optional<Rescaler::Part> Rescaler::as_logarithm(const Part& part) {
  const Interval range = extents_.range(part.m);
  if (range.low < 0 ? range.high > 0 : range.high == 0) return std::nullopt;
  const Id l = of_logs(Op::add, part.l, log_of_magnitude(part.m));
  return Part{graph_.constant(range.low < 0 ? -1 : 1), l};
}

/// The logarithm is taken as near the leaves as can be, where ranges are still tight.
Id Rescaler::log_of_magnitude(Id id) {
  const Graph::Term term = graph_.terms()[id];
  if (term.op == Op::square) return graph_.linear(log_of_magnitude(term.a), 2);
  if (term.op == Op::reciprocal) return graph_.linear(log_of_magnitude(term.a), -1);
  if (term.op == Op::abs) return log_of_magnitude(term.a);
  if (term.op == Op::exp) return term.a;
  if (term.op == Op::linear && term.offset == 0)
    return graph_.linear(log_of_magnitude(term.a), 1, log(abs(term.scale)));
  if (term.op !=
      Op::multiply) {  // In a unit near its size, since a high power multiplies the logarithm's rounding.
    const double unit = decade * std::trunc(clamp(extents_.size(id).high, least_size, greatest_size) / decade);
    return graph_.linear(graph_.apply(Op::log, graph_.apply(Op::abs, graph_.linear(id, exp(-unit)))), 1, unit);
  }
  const Id first = log_of_magnitude(term.a);
  return of_logs(Op::add, first, log_of_magnitude(term.b));
}

}  // namespace beltrace
