#include "field/formula/graph.h"

#include <algorithm>

#include "field/formula/operations.h"

namespace beltrace {

std::optional<double> Graph::constant_value(Id id) const {
  if (terms_[id].op != Op::constant) return std::nullopt;
  return terms_[id].offset;
}

std::vector<Graph::Id> Graph::absorb(const Graph& other) {
  tables_.insert(other.tables_.begin(), other.tables_.end());
  std::vector<Id> ids;
  for (const Term& term : other.terms_) ids.push_back(intern(term.with_operands([&](Id id) { return ids[id]; })));
  return ids;
}

std::vector<Graph::Id> Graph::substitute(const Graph& other, const std::array<Id, 3>& point) {
  tables_.insert(other.tables_.begin(), other.tables_.end());
  std::vector<Id> ids;
  for (const Term& term : other.terms_) {
    ids.push_back(term.op == Op::constant ? constant(term.offset)
                  : term.op <= Op::z      ? point[static_cast<size_t>(term.op) - static_cast<size_t>(Op::x)]
                                          : apply(term.with_operands([&](Id id) { return ids[id]; })));
  }
  return ids;
}

namespace {

/// From one turn of some angle, given those that its operands gain. NaN if it changes in any other way.
double turns_gained(const Graph::Term& term, std::span<const double> turns) {
  const double a = operand_count(term.op) >= 1 ? turns[term.a] : 0;
  const double b = operand_count(term.op) == 3   ? abs(turns[term.b]) + abs(turns[term.c])
                   : operand_count(term.op) == 2 ? turns[term.b]
                                                 : 0;
  if (term.op == Op::linear) return a * term.scale;
  if (term.op == Op::add) return a + b;
  if (term.op == Op::subtract) return a - b;
  const bool repeats = (term.op == Op::sin || term.op == Op::cos) && abs(a - std::round(a)) < 1e-12;
  return repeats || (a == 0 && b == 0) ? 0 : std::nan("");
}

}  // namespace

void Graph::free_angles(std::span<const Id> outputs) {
  for (Id angle = 0; angle < terms_.size(); ++angle) {
    if (terms_[angle].op != Op::atan2) continue;
    std::vector<double> turns(terms_.size());
    turns[angle] = 1;
    for (Id id = angle + 1; id < terms_.size(); ++id) turns[id] = turns_gained(terms_[id], turns);
    if (!std::ranges::all_of(outputs, [&](Id id) { return turns[id] == 0; })) continue;
    known_.erase(terms_[angle]);
    terms_[angle].op = Op::angle;
  }
}

Graph::Id Graph::look_up(std::shared_ptr<const SplineTable> spline, Id a) {
  tables_.insert(spline);
  return apply({.op = Op::spline, .a = a, .spline = spline.get()});
}

Graph::Id Graph::look_up(std::shared_ptr<const SampledGrid> grid, const std::array<Id, 3>& indices) {
  tables_.insert(grid);
  return apply({.op = Op::grid, .a = indices[0], .b = indices[1], .c = indices[2], .grid = grid.get()});
}

Graph::Id Graph::look_up(std::shared_ptr<const SolidDistance> solid, const std::array<Id, 3>& point) {
  tables_.insert(solid);
  return apply({.op = Op::distance, .a = point[0], .b = point[1], .c = point[2], .solid = solid.get()});
}

Graph::Id Graph::apply(const Term& term) {
  if (term.op == Op::linear) return linear(term.a, term.scale, term.offset);
  if (term.op == Op::spline) {
    const auto x = constant_value(term.a);
    return x ? constant((*term.spline)(*x)) : intern(term);
  }
  if (operand_count(term.op) < 3) return apply(term.op, term.a, term.b);
  const auto x = constant_value(term.a), y = constant_value(term.b), z = constant_value(term.c);
  return x && y && z ? constant(look_up_at(term, Vec{*x, *y, *z})) : intern(term);
}

Graph::Id Graph::intern(const Term& term) {
  const auto id = static_cast<Id>(terms_.size());
  if (!std::isnan(term.scale) && !std::isnan(term.offset)) {  // NaN has no place in an ordered map.
    if (const auto [entry, added] = known_.emplace(term, id); !added) return entry->second;
  }
  const bool a = operand_count(term.op) >= 1 && never_negative_[term.a];
  const bool b = operand_count(term.op) == 2 && never_negative_[term.b];
  never_negative_.push_back([&] {
    switch (term.op) {
      case Op::constant: return term.offset >= 0;
      case Op::linear: return a && term.scale >= 0 && term.offset >= 0;
      case Op::square:
      case Op::sqrt:
      case Op::exp:
      case Op::logistic:
      case Op::abs: return true;
      case Op::reciprocal:
      case Op::floor: return a;
      case Op::add:
      case Op::multiply:
      case Op::min: return a && b;
      case Op::max: return a || b;
      default: return false;
    }
  }());
  terms_.push_back(term);
  return id;
}

Graph::Id Graph::constant(double value) { return intern({.op = Op::constant, .offset = value}); }

Graph::Id Graph::coordinate(int axis) { return intern({static_cast<Op>(static_cast<int>(Op::x) + axis)}); }

Graph::Id Graph::linear(Id a, double scale, double offset) {
  const Term inner = terms_[a];
  if (inner.op == Op::constant) return constant(scale * inner.offset + offset);
  if (inner.op == Op::linear) return linear(inner.a, scale * inner.scale, scale * inner.offset + offset);
  if (scale == 0) return constant(offset);
  if (scale == 1 && offset == 0) return a;
  return intern({.op = Op::linear, .a = a, .scale = scale, .offset = offset});
}

std::optional<Graph::Id> Graph::simplified(Op op, Id a, Id b) {
  if (op == Op::square && terms_[a].op == Op::sqrt && never_negative(terms_[a].a)) return terms_[a].a;
  if (op == Op::abs && never_negative(a)) return a;
  if (op == Op::multiply && a == b) return apply(Op::square, a);
  if (op == Op::subtract && a == b) return constant(0);
  if (op != Op::add && op != Op::subtract && op != Op::multiply) return std::nullopt;

  const double sign = op == Op::subtract ? -1 : 1;
  if (const auto k = constant_value(a)) return op == Op::multiply ? linear(b, *k) : linear(b, sign, *k);
  if (const auto k = constant_value(b)) return op == Op::multiply ? linear(a, *k) : linear(a, 1, sign * *k);
  return std::nullopt;
}

Graph::Id Graph::apply(Op op, Id a, Id b) {
  const bool binary = operand_count(op) == 2;
  const auto first = constant_value(a);
  const auto second = binary ? constant_value(b) : 0.0;
  if (first && second) {
    double value = 0;
    with_operation({op == Op::log && *first > 0 ? Op::exact_log : op},
                   [&](const auto& operation) { value = operation(*first, *second); });
    return constant(value);
  }
  if (const auto simple = simplified(op, a, b)) return *simple;
  if ((op == Op::add || op == Op::multiply) && b < a) std::swap(a, b);
  return intern({op, a, binary ? b : 0});
}

Graph::Id Graph::divide(Id a, Id b) {
  if (constant_value(a) && constant_value(b)) return constant(terms_[a].offset / terms_[b].offset);
  return apply(Op::multiply, a, apply(Op::reciprocal, b));
}

Graph::Id Graph::exponential(double power) {
  constexpr double greatest_folded = 300;
  return abs(power) > greatest_folded ? intern({Op::exp, constant(power)}) : constant(exp(power));
}

Graph::Id Graph::length_squared(const std::array<Id, 3>& v) {
  Id sum = constant(0);
  for (const Id component : v) sum = apply(Op::add, sum, apply(Op::square, component));
  return sum;
}

Graph::Id Graph::derivative(Id id, Id da, Id db) {
  const Term term = terms_[id];
  const auto times = [&](Id p, Id q) { return apply(Op::multiply, p, q); };
  switch (term.op) {
    case Op::linear: return linear(da, term.scale);
    case Op::square: return linear(times(term.a, da), 2);
    case Op::reciprocal: return linear(times(apply(Op::square, id), da), -1);
    case Op::sqrt: return divide(da, linear(id, 2, 1e-100));
    case Op::log: return divide(da, term.a);
    case Op::exp: return times(id, da);
    case Op::logistic: return times(times(id, apply(Op::logistic, linear(term.a, -1))), da);
    case Op::log_sum: {
      const Id lead = apply(Op::subtract, term.a, term.b);
      const Id left = times(da, apply(Op::logistic, lead));
      return apply(Op::add, left, times(db, apply(Op::logistic, linear(lead, -1))));
    }
    case Op::mantissa: return divide(da, apply(Op::magnitude, term.a));
    case Op::abs: return times(apply(Op::sign, term.a), da);
    case Op::sin: return times(apply(Op::cos, term.a), da);
    case Op::cos: return linear(times(apply(Op::sin, term.a), da), -1);
    case Op::add:
    case Op::subtract: return apply(term.op, da, db);
    case Op::multiply: {
      const Id left = times(da, term.b);
      return apply(Op::add, left, times(term.a, db));
    }
    case Op::min:
    case Op::max: {
      const Id order = apply(Op::sign, apply(Op::subtract, term.a, term.b));
      const Id takes_b = linear(order, term.op == Op::min ? 0.5 : -0.5, 0.5);
      return apply(Op::add, da, times(takes_b, apply(Op::subtract, db, da)));
    }
    case Op::spline: return constant_value(da) == 0.0 ? da : times(look_up(term.spline->derivative(), term.a), da);
    case Op::angle:
    case Op::atan2: {
      const Id left = times(da, term.b);
      const Id turn = apply(Op::subtract, left, times(term.a, db));
      return divide(turn, length_squared({term.a, term.b, constant(0)}));
    }
    default: return constant(0);
  }
}

/// `along` has the derivatives of its operands.
Graph::Id Graph::table_derivative(Term term, std::array<Id, 3> along) {
  if (term.op == Op::distance) {
    const auto [grid, to_indices] = term.solid->sampled();
    std::array<Id, 3> indices = term.operands();
    for (int axis = 0; axis < 3; ++axis) {
      indices[axis] = linear(indices[axis], to_indices.rows[axis][axis], to_indices.offset[axis]);
      along[axis] = linear(along[axis], to_indices.rows[axis][axis]);
    }
    term = {.op = Op::grid, .a = indices[0], .b = indices[1], .c = indices[2], .grid = &grid};
  }
  Id sum = constant(0);
  for (int axis = 0; axis < 3; ++axis) {
    if (constant_value(along[axis]) == 0.0) continue;
    Term slope = term;
    slope.grid = &term.grid->derivative(axis);
    sum = apply(Op::add, sum, apply(Op::multiply, apply(slope), along[axis]));
  }
  return sum;
}

std::array<Graph::Id, 3> Graph::gradient(Id id) {
  // A table's slopes are costly, so those of tables that it does not use are not made.
  std::vector<bool> is_used(id + 1);
  is_used[id] = true;
  for (Id i = id; i > 0; --i) {
    if (is_used[i]) terms_[i].each_operand([&](Id operand) { is_used[operand] = true; });
  }
  std::array<Id, 3> result{};
  for (int axis = 0; axis < 3; ++axis) {
    const Id variable = coordinate(axis);
    std::vector<Id> d(id + 1);
    for (Id i = 0; i <= id; ++i) {
      const auto [a, b, c] = terms_[i].operands();
      d[i] = i == variable                     ? constant(1)
             : operand_count(terms_[i].op) < 3 ? derivative(i, d[a], d[b])
             : is_used[i]                      ? table_derivative(terms_[i], {d[a], d[b], d[c]})
                                               : constant(0);
    }
    result[axis] = d[id];
  }
  return result;
}

}  // namespace beltrace
