#pragma once

#include "field/deformations/map.h"
#include "motion/ring.h"

namespace beltrace {

/// A curve's frames at close places along it, from its start to its end.
class FramedPath {
 public:
  /// Throws InputError if the curve jumps.
  explicit FramedPath(std::vector<Station> stations);

  double length() const { return lengths_.back(); }

  /// Takes the z axis along the curve, z being the length from its start, and x and y along the frame's. An open
  /// curve runs straight on, and a closed one wraps. `tolerance` is a share of the curve's radius.
  Map map_for(const Bounds& solid, double tolerance) const;

 private:
  /// Past its ends it runs straight on, or wraps. The frame is without the roll of its laps.
  Station at(double z) const;
  /// A frame that jumps, as at a corner, swings round over a few of a table's steps.
  Quaternion swung_frame(double z) const;

  std::vector<Station> stations_;
  std::vector<double> lengths_{0};
  std::vector<double> corners_;
  bool is_closed_;
  double roll_rate_ = 0;  ///< If its frame comes back rolled, that roll over its length.
};

}  // namespace beltrace
