#include "field/formula/formula.h"

#include <algorithm>

#include "field/formula/rescale.h"

namespace beltrace {
namespace {

using Id = Graph::Id;

Id slope_of(Graph& graph, Id id) {
  const Graph::Term term = graph.terms()[id], inner = term.op == Op::linear ? graph.terms()[term.a] : term;
  const auto op_of = [&](Id operand) { return graph.terms()[operand].op; };
  if (inner.op == Op::distance && op_of(inner.a) == Op::x && op_of(inner.b) == Op::y && op_of(inner.c) == Op::z)
    return graph.constant(term.op == Op::linear ? abs(term.scale) : 1);
  return graph.apply(Op::sqrt, graph.length_squared(graph.gradient(id)));
}

/// Negative where `magnitude`, which is `id` or |id|, is above zero by more than about `margin` in distance.
Id clear_of_zero(Graph& graph, Id id, Id magnitude, double margin) {
  if (margin == 0) return graph.linear(magnitude, -1);
  return graph.apply(Op::subtract, graph.linear(slope_of(graph, id), margin), magnitude);
}

/// One of the conditions that the solid meets: `value` is negative.
struct Condition {
  Id value;
  Id measure;  ///< The term whose slope turns `value` into a distance.
};

std::vector<Condition> conditions_of(Formula& formula, const Bounds& region, bool& has_poles) {
  Graph& graph = formula.expression.graph;
  const Id f = formula.expression.value;
  const double thickness = formula.thickness;
  std::vector<Condition> all{{f, f}};
  if (formula.varying_thickness) {
    const Id size = graph.apply(Op::abs, f), half = graph.linear(formula.varying_thickness->term, 0.5);
    all[0].value = graph.apply(Op::subtract, size, graph.apply(Op::multiply, slope_of(graph, f), half));
  } else if (thickness > 0) {
    all[0].value = graph.linear(clear_of_zero(graph, f, graph.apply(Op::abs, f), thickness / 2), -1);
  }
  // |f| / |∇f| is also small beside a pole, and at the edge of a root's domain, so a sheet keeps away from both.
  for (const Id argument : formula.expression.domain) {
    if (formula.cell && argument == graph.linear(formula.cell->beyond(graph), -1)) continue;
    if (Tape(graph, argument).range(region).low >= 0) continue;
    const bool is_edge = std::ranges::count(formula.expression.edges, argument) > 0;
    all.push_back({clear_of_zero(graph, argument, argument, is_edge ? 0 : thickness / 4), argument});
  }
  for (const Id divisor : formula.expression.divisors) {
    if (!Tape(graph, divisor).range(region).holds(0)) continue;
    has_poles = true;
    if (thickness > 0)
      all.push_back({clear_of_zero(graph, divisor, graph.apply(Op::abs, divisor), 1.1 * thickness), divisor});
  }
  return all;
}

/// Where the gradient vanishes, the second term keeps it below the radius, and the third keeps 0/0 away.
Id distance_of(Graph& graph, const Condition& condition, double radius) {
  const Id slope = slope_of(graph, condition.measure);
  const Id next_to_nothing = graph.exponential(-1e6);  // Even beside the thousandth power of a small number.
  const Id scale = graph.length_squared({slope, graph.linear(condition.measure, 1 / radius), next_to_nothing});
  return graph.divide(condition.value, graph.apply(Op::sqrt, scale));
}

Id cut_of(const Formula& formula, Graph& graph, bool as_distance) {
  if (formula.cell) return formula.cell->beyond(graph);
  if (!formula.box) {
    return as_distance ? graph.linear(graph.apply(Op::sqrt, graph.radius_squared()), 1, -formula.radius)
                       : graph.linear(graph.radius_squared(), 1, -square(formula.radius));
  }
  const auto beyond = [&](int axis) {
    return graph.linear(graph.apply(Op::abs, graph.coordinate(axis)), 1, -(*formula.box)[axis] / 2);
  };
  Id cut = beyond(0);
  for (const int axis : {1, 2}) cut = graph.apply(Op::max, cut, beyond(axis));
  return cut;
}

}  // namespace

double Formula::thinnest() const {
  constexpr double cells_a_part = 4;
  double least = varying_thickness ? varying_thickness->least : thickness > 0 ? thickness : cut().thinnest() / 2;
  for (const auto& [name, grid] : expression.grids)
    least = min(least, cells_a_part * largest(Parallelepiped{grid.to_space}.widths()));
  return least;
}

Solid Formula::cut(double margin) const {
  if (cell) return {Box{}, Box::sizes(cell->widths() + splat(2 * margin))};
  return box ? Solid{Box{}, Box::sizes(*box + splat(2 * margin))} : Solid{Sphere{}, {radius + margin}};
}

CompiledFormula compile(Formula formula, double reach) {
  Graph& graph = formula.expression.graph;
  const double radius = formula.bounds().tightest_ball().radius;
  const double ceiling = std::hypot(radius, 1.1 * formula.thickness);
  const bool as_distance = reach > 0;
  CompiledFormula result{.field = {}, .cut = {}, .side = {}, .reach = min(reach, ceiling), .ceiling = ceiling};
  const Bounds region = formula.bounds(result.reach);

  formula.expression.value = Rescaler(graph, region).steadied(formula.expression.value);
  Rescaler strict(graph, region);
  const Id side = strict.sign_of(formula.expression.value);
  if (formula.thickness > 0) result.side = Tape(graph, side);
  // The gradient of a sum of bumps vanishes far from them, where only f itself matters.
  Rescaler lenient(graph, region, true);
  Rescaler& rescaler = strict.needs_logarithms() ? strict : lenient;

  std::optional<Id> field;
  for (const Condition& condition : conditions_of(formula, region, result.has_poles)) {
    const bool plain = !as_distance && formula.thickness == 0;
    Rescaler& chosen = field || plain ? strict : rescaler;
    const Id next =
        as_distance ? chosen.value_of(distance_of(graph, condition, radius)) : chosen.sign_of(condition.value);
    field = field ? graph.apply(as_distance ? Op::max : Op::meet, *field, next) : next;
  }
  result.field = Tape(graph, field.value_or(side));
  const Id cut = cut_of(formula, graph, as_distance);
  const Id fitted_cut = as_distance ? cut : strict.sign_of(cut);
  result.cut = Tape(graph, fitted_cut);
  if (!as_distance && !formula.box && !formula.cell && fitted_cut == cut)
    result.cut_radius2 = square(formula.radius);
  return result;
}

int sign_by_its_grids(const Formula& formula) {
  std::map<const SampledGrid*, Interval> ranges;
  for (const auto& [name, grid] : formula.expression.grids) {
    const auto [unit, offset] = grid.data->scale;
    ranges[grid.data->values.get()] = (grid.data->range + -offset) * (1 / unit);
  }
  if (ranges.empty()) return 0;
  const Interval f = Extents(formula.expression.graph, formula.bounds(), ranges).range(formula.expression.value);
  return f.low >= 0 ? 1 : f.high < 0 ? -1 : 0;
}

bool fills_its_cut(const Formula& formula) {
  // Fibonacci's spiral. Most formulas are found out at once by a few of its points, without being compiled.
  constexpr int count = 2000;
  std::vector<Vec> points;
  const Tape as_written(formula.expression.graph, formula.expression.value);
  for (int i = 0; i < count; ++i) {
    const int place = i * 617 % count;
    const double z = 1 - (2.0 * place + 1) / count;
    const auto [sine, cosine] = sin_cos(place * 2.399963229728653);
    const Vec direction = Vec{cosine, sine, 0} * std::sqrt(1 - z * z) + z_axis * z;
    const Vec on_cube = direction / (2 * largest(abs(direction)));
    points.push_back(formula.cell  ? formula.cell->to_space.point(on_cube * 0.9999 + splat(0.5))
                     : formula.box ? on_cube * *formula.box
                                   : direction * formula.radius);
    if (const double value = as_written(points.back()); value > 0 && value < infinity) return false;
  }
  const Tape field = compile(formula, 0).field;
  return std::ranges::all_of(points, [&](const Vec& p) { return field(p) < 0; });
}

}  // namespace beltrace
