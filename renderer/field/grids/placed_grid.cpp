#include "field/grids/placed_grid.h"

#include <algorithm>

#include "beltrace/error.h"

namespace beltrace {

GridData::GridData(RawSamples raw, Interpolation interpolation, bool periodic)
    : scale(raw.scale), range(raw.range), nans(raw.nans), infinities(raw.infinities) {
  if (range.low > range.high) throw InputError("none of the grid's values is finite; check what wrote it");
  const auto low = static_cast<float>((range.low - scale.offset) / scale.unit);
  const auto high = static_cast<float>((range.high - scale.offset) / scale.unit);
  const Vec3<int> count = raw.samples.count();
  for (int k = 0; k < count.z && infinities > 0; ++k) {
    for (int j = 0; j < count.y; ++j) {
      for (float& x : std::span(raw.samples.at(0, j, k), count.x)) x = std::clamp(x, low, high);
    }
  }
  if (nans > 0)
    defined = std::make_shared<const SampledGrid>(fill_gaps(raw.samples, periodic, std::clamp(0.0F, low, high)),
                                                  Interpolation::linear, periodic);
  values = std::make_shared<const SampledGrid>(std::move(raw.samples), interpolation, periodic);
}

Vec Parallelepiped::widths() const {
  const auto [x, y, z] = to_space.inverse().rows;
  return {1 / length(x), 1 / length(y), 1 / length(z)};
}

Bounds Parallelepiped::bounds(double margin) const {
  const Vec across = widths(), more{margin / across.x, margin / across.y, margin / across.z};
  const Bounds cube = Bounds::box(-more, splat(1.0) + more);
  Bounds all{.ball = {to_space.point(splat(0.5))}};
  for (unsigned i = 0; i < 8; ++i) all.include(to_space.point(cube.corner(i)));
  return all;
}

Graph::Id Parallelepiped::beyond(Graph& graph) const {
  const Transform to_cube = to_space.inverse();
  const auto past_faces = [&](int axis) {
    const double width = widths()[axis];
    const Graph::Id from_middle =
        linear_term(graph, to_cube.rows[axis] * width, (to_cube.offset[axis] - 0.5) * width);
    return graph.linear(graph.apply(Op::abs, from_middle), 1, -width / 2);
  };
  Graph::Id farthest = past_faces(0);
  for (const int axis : {1, 2}) farthest = graph.apply(Op::max, farthest, past_faces(axis));
  return farthest;
}

bool has_volume(const Transform& to_space) {
  const Vec lengths{length(to_space.vector(x_axis)), length(to_space.vector(y_axis)),
                    length(to_space.vector(z_axis))};
  return smallest(lengths) > 1e-15 && abs(to_space.determinant()) > 1e-6 * lengths.x * lengths.y * lengths.z;
}

Graph::Id linear_term(Graph& graph, const Vec& slope, double offset) {
  Graph::Id sum = graph.constant(offset);
  for (int axis = 0; axis < 3; ++axis) {
    if (abs(slope[axis]) > 1e-12 * length(slope))
      sum = graph.apply(Op::add, sum, graph.linear(graph.coordinate(axis), slope[axis]));
  }
  return sum;
}

}  // namespace beltrace
