#include "field/formula/formula.h"

#include <algorithm>

#include "math/dual.h"

namespace beltrace {
namespace {

using Id = Graph::Id;

/// `id` over its typical slope in the ball, so that it compares with distances.
Id normalized(Graph& graph, Id id, double radius) {
  const Tape tape(graph, id);
  std::vector<double> slopes;
  for (int i = 1; i <= 63; ++i) {
    const Vec scattered = Vec{0.8191725, 0.6710436, 0.5497005} * i;  // An additive recurrence, even in the cube.
    const Vec p{std::remainder(scattered.x, 1), std::remainder(scattered.y, 1), std::remainder(scattered.z, 1)};
    const double slope = length(tape(Dual<double>::coordinates(p * radius)).gradient);
    if (std::isnormal(slope)) slopes.push_back(slope);
  }
  if (slopes.empty()) return id;
  std::sort(slopes.begin(), slopes.end());
  return graph.linear(id, 1 / slopes[slopes.size() / 2]);
}

Id slope_of(Graph& graph, Id id) { return graph.apply(Op::sqrt, graph.length_squared(graph.gradient(id))); }

/// Negative where `id` is positive by more than about `margin` in distance.
Id clear_of_zero(Graph& graph, Id id, Id magnitude, double margin) {
  if (margin == 0) return graph.linear(magnitude, -1);
  return graph.apply(Op::subtract, graph.linear(slope_of(graph, id), margin), magnitude);
}

}  // namespace

CompiledFormula compile(Formula formula, bool as_distance) {
  Expression& expression = formula.expression;
  Graph& graph = expression.graph;
  const double radius = formula.radius;
  const double thickness = formula.thickness;

  const Id f = normalized(graph, expression.value, radius);
  Id field = f;
  if (thickness > 0) field = graph.linear(clear_of_zero(graph, f, graph.apply(Op::abs, f), thickness / 2), -1);
  if (as_distance) {
    // The f/radius keeps this below the radius where the gradient vanishes.
    const Id scale = graph.length_squared({slope_of(graph, f), graph.linear(f, 1 / radius), graph.constant(1e-6)});
    field = graph.divide(field, graph.apply(Op::sqrt, scale));
  }

  // |f| / |∇f| is also small beside a pole, and at the edge of a root's domain, so a sheet keeps away from both.
  const Bounds ball = Bounds::sphere(radius);
  for (const Id argument : expression.domain) {
    if (Tape(graph, argument).range(ball).first >= 0) continue;
    const Id scaled = normalized(graph, argument, radius);
    field = graph.apply(Op::max, field, clear_of_zero(graph, scaled, scaled, thickness / 4));
  }
  for (const Id divisor : thickness > 0 ? expression.divisors : std::vector<Id>()) {
    if (const auto [low, high] = Tape(graph, divisor).range(ball); low > 0 || high < 0) continue;
    const Id scaled = normalized(graph, divisor, radius);
    field =
        graph.apply(Op::max, field, clear_of_zero(graph, scaled, graph.apply(Op::abs, scaled), 1.1 * thickness));
  }

  const Id cut = as_distance ? graph.linear(graph.apply(Op::sqrt, graph.radius_squared()), 1, -radius)
                             : graph.linear(graph.radius_squared(), 0.5 / radius, -0.5 * radius);
  const Id solid = graph.apply(Op::max, field, cut);
  const Id side = thickness > 0 ? f : graph.apply(Op::subtract, field, cut);
  return {Tape(graph, solid), Tape(graph, side)};
}

}  // namespace beltrace
