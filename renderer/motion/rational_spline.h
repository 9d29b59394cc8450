#pragma once

#include <array>
#include <vector>

#include "math/quaternion.h"

namespace beltrace {

/// A control point in homogeneous form: the point is `scaled / weight`.
struct WeightedQuaternion {
  Quaternion scaled{0, {}};
  double weight = 0;
};

/// A rational Bézier curve of degree six that lies exactly on S³.
struct RationalSegment {
  std::array<WeightedQuaternion, 7> control;
  std::array<Quaternion, 4> cubic;  ///< The Bézier curve in four dimensions that it is the image of.

  Quaternion at(double u) const;
};

/// Johnstone and Williams' C² spline through two or more unit quaternions, a segment between each pair.
std::vector<RationalSegment> rational_spline(const std::vector<double>& times, const std::vector<Quaternion>& keys);

}  // namespace beltrace
