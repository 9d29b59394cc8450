#pragma once

#include "field/formula/graph.h"
#include "field/grids/grid.h"
#include "math/bounds.h"

namespace beltrace {

/// How numbers are fitted into floats. Each is `offset` plus `unit` times its sample.
struct SampleScale {
  double unit = 1, offset = 0;

  bool operator==(const SampleScale&) const = default;
  double value_of(double sample) const { return offset + unit * sample; }
};

/// Samples as they are read. Some may be NaN or infinite.
struct RawSamples {
  Samples samples;
  SampleScale scale{};
  Interval range{infinity, -infinity};  ///< Of the finite numbers.
  size_t nans = 0, infinities = 0;
};

/// Data that is ready to be interpolated. An infinity counts as the greatest or the least finite number.
struct GridData {
  /// Throws InputError if no number is finite.
  GridData(RawSamples raw, Interpolation interpolation, bool periodic);

  std::shared_ptr<const SampledGrid> values;
  std::shared_ptr<const SampledGrid> defined;  ///< Negative beside a NaN. Null if there is none.
  SampleScale scale;
  Interval range;
  size_t nans, infinities;
};

/// A parallelepiped: the image of the unit cube.
struct Parallelepiped {
  Transform to_space;

  static Parallelepiped of(const Bounds& box) { return {{Transform::scaling(box.high - box.low).rows, box.low}}; }
  /// Of the points that are within `margin` of each of its faces' planes.
  Bounds bounds(double margin = 0) const;
  /// The distances between its opposite faces.
  Vec widths() const;
  /// How far (x, y, z) is beyond the farthest of its faces' planes.
  Graph::Id beyond(Graph& graph) const;
};

struct PlacedGrid {
  std::shared_ptr<const GridData> data;
  Transform to_space;        ///< From the indices.
  bool is_reversed = false;  ///< Its source counts the indices in the other order.

  /// One period, if it is periodic.
  Parallelepiped extent() const { return {to_space * Transform::scaling(data->values->cells().as<double>())}; }
};

/// Whether steps that go so are fit for a grid.
bool has_volume(const Transform& to_space);

/// The term for a linear function of x, y and z.
Graph::Id linear_term(Graph& graph, const Vec& slope, double offset);

}  // namespace beltrace
