#pragma once

#include <functional>

#include "field/formula/expression.h"
#include "field/formula/symbolic.h"

namespace beltrace {

/// Three formulas in x, y and z, with their common terms shared.
struct VectorFormula {
  VectorFormula() = default;
  explicit VectorFormula(const std::array<Expression, 3>& components);
  explicit VectorFormula(const std::function<Vec3<Symbolic>(const Vec3<Symbolic>&)>& write);

  /// Its value at a point of another graph, to whose `domain`, if that is given, it adds its own.
  Vec3<Symbolic> at(const Vec3<Symbolic>& p, Graph& home, std::vector<Graph::Id>* domain = nullptr) const;

  bool operator==(const VectorFormula& other) const {
    return value == other.value && graph.terms() == other.graph.terms();
  }

  Graph graph;
  std::array<Graph::Id, 3> value{};
  std::vector<Graph::Id> domain, divisors;  ///< As in Expression.
};

}  // namespace beltrace
