// The mathematics of scenes, with no picture. Mistakes throw InputError.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "beltrace/data.h"

namespace beltrace {

using Xyz = std::array<double, 3>;
/// A unit quaternion, real part first.
using Wxyz = std::array<double, 4>;

/// The orientation at each time, continuous in sign, of a `rotation` that has `keys`. It holds still outside them.
std::function<Wxyz(double)> rotation_spline(const SceneData& rotation);

struct CurveFrame {
  Xyz position;
  Wxyz wxyz;  ///< It takes z to the tangent.
};

/// The frames of a `tube` node, before it is deformed or placed: one at each end of so many segments.
std::vector<CurveFrame> curve_frames(const SceneData& tube, int segments);

/// A map of space, and the map that undoes it. The way of a `map` that is not written is solved for, and is NaN
/// where there is no solution.
struct SpaceMap {
  std::function<Xyz(const Xyz&)> forward, inverse;
};

}  // namespace beltrace
