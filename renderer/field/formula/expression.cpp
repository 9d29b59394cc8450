#include "field/formula/expression.h"

#include <fmt/format.h>

#include <algorithm>

#include "field/solid_distance.h"

namespace beltrace {

Expression Expression::of_grid(const std::string& name, const PlacedGrid& grid) {
  Expression e;
  Graph& graph = e.graph;
  const GridData& data = *grid.data;
  const Transform to_indices = grid.to_space.inverse();
  std::array<Graph::Id, 3> indices{};
  for (int axis = 0; axis < 3; ++axis)
    indices[axis] = linear_term(graph, to_indices.rows[axis], to_indices.offset[axis]);
  e.value = graph.linear(graph.look_up(data.values, indices), data.scale.unit, data.scale.offset);
  if (!data.values->is_periodic()) e.edges.push_back(graph.linear(grid.extent().beyond(graph), -1));
  if (data.defined) e.edges.push_back(graph.look_up(data.defined, indices));
  e.domain = e.edges;
  e.grids.emplace_back(name, grid);
  return e;
}

Expression Expression::of_solid(std::shared_ptr<const SolidDistance> solid) {
  Expression e;
  e.solid = solid->bounds();
  e.value =
      e.graph.look_up(std::move(solid), {e.graph.coordinate(0), e.graph.coordinate(1), e.graph.coordinate(2)});
  return e;
}

Graph::Id Expression::call(const Expression& other, const std::array<Graph::Id, 3>& point) {
  constexpr size_t most_terms = 200'000;
  if (graph.terms().size() + other.graph.terms().size() > most_terms)
    throw InputError(fmt::format("with its fields written out, this has over {} terms; simplify it", most_terms));
  const std::vector<Graph::Id> ids = graph.substitute(other.graph, point);
  for (const auto list : {&Expression::domain, &Expression::divisors, &Expression::edges}) {
    for (const Graph::Id id : other.*list) {
      if (std::ranges::count(this->*list, ids[id]) == 0) (this->*list).push_back(ids[id]);
    }
  }
  for (const auto& grid : other.grids) {
    if (std::ranges::none_of(grids, [&](const auto& known) { return known.first == grid.first; }))
      grids.push_back(grid);
  }
  if (!solid) solid = other.solid;
  return ids[other.value];
}

std::optional<Parallelepiped> Expression::extent() const {
  if (!grids.empty()) return grids[0].second.extent();
  return solid ? std::optional(Parallelepiped::of(solid->padded(solid->tightest_ball().radius / 4))) : std::nullopt;
}

}  // namespace beltrace
