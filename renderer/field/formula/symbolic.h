#pragma once

#include "field/formula/graph.h"
#include "math/vec.h"

namespace beltrace {

/// A number type that computes nothing, but writes each operation into a graph. One with no graph is a constant.
struct Symbolic {
  Symbolic(double constant = 0) : constant(constant) {}  // NOLINT(*-explicit-*): it is a number.
  Symbolic(Graph& graph, Graph::Id id) : graph(&graph), id(id) {}

  static Vec3<Symbolic> coordinates(Graph& graph) {
    return {{graph, graph.coordinate(0)}, {graph, graph.coordinate(1)}, {graph, graph.coordinate(2)}};
  }
  Graph::Id in(Graph& home) const { return graph != nullptr ? id : home.constant(constant); }

  friend Symbolic operator+(const Symbolic& a, const Symbolic& b) { return apply(Op::add, a, b); }
  friend Symbolic operator-(const Symbolic& a, const Symbolic& b) { return apply(Op::subtract, a, b); }
  friend Symbolic operator*(const Symbolic& a, const Symbolic& b) { return apply(Op::multiply, a, b); }
  friend Symbolic operator-(const Symbolic& a) { return a * -1.0; }
  friend Symbolic min(const Symbolic& a, const Symbolic& b) { return apply(Op::min, a, b); }
  friend Symbolic max(const Symbolic& a, const Symbolic& b) { return apply(Op::max, a, b); }
  friend Symbolic square(const Symbolic& a) { return apply(Op::square, a, a); }
  friend Symbolic sqrt(const Symbolic& a) { return apply(Op::sqrt, a, a); }
  friend std::pair<Symbolic, Symbolic> sin_cos(const Symbolic& a) {
    return {apply(Op::sin, a, a), apply(Op::cos, a, a)};
  }
  /// `a` must have a graph.
  friend Symbolic look_up(const std::shared_ptr<const SplineTable>& spline, const Symbolic& a) {
    return {*a.graph, a.graph->look_up(spline, a.id)};
  }

  Graph* graph = nullptr;
  Graph::Id id = 0;
  double constant = 0;

 private:
  static Symbolic apply(Op op, const Symbolic& a, const Symbolic& b) {
    Graph none;
    Graph& home = a.graph != nullptr ? *a.graph : b.graph != nullptr ? *b.graph : none;
    const Graph::Id first = a.in(home);
    const Graph::Id result = home.apply(op, first, b.in(home));
    return &home == &none ? Symbolic(none.terms()[result].offset) : Symbolic(home, result);
  }
};

}  // namespace beltrace
