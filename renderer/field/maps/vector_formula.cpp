#include "field/maps/vector_formula.h"

namespace beltrace {

VectorFormula::VectorFormula(const std::array<Expression, 3>& components) {
  for (size_t axis = 0; axis < 3; ++axis) {
    const std::vector<Graph::Id> ids = graph.absorb(components[axis].graph);
    value[axis] = ids[components[axis].value];
    for (const Graph::Id id : components[axis].domain) domain.push_back(ids[id]);
    for (const Graph::Id id : components[axis].divisors) divisors.push_back(ids[id]);
  }
}

VectorFormula::VectorFormula(const std::function<Vec3<Symbolic>(const Vec3<Symbolic>&)>& write) {
  const Vec3<Symbolic> result = write(Symbolic::coordinates(graph));
  value = {result.x.in(graph), result.y.in(graph), result.z.in(graph)};
}

Vec3<Symbolic> VectorFormula::at(const Vec3<Symbolic>& p, Graph& home, std::vector<Graph::Id>* domain) const {
  const std::vector<Graph::Id> ids = home.substitute(graph, {p.x.in(home), p.y.in(home), p.z.in(home)});
  for (size_t i = 0; domain != nullptr && i < this->domain.size(); ++i) domain->push_back(ids[this->domain[i]]);
  return {{home, ids[value[0]]}, {home, ids[value[1]]}, {home, ids[value[2]]}};
}

}  // namespace beltrace
