#pragma once

#include <vector>

#include "math/quaternion.h"

namespace beltrace {

enum class BinaryGroup : uint8_t { quaternion, tetrahedral, octahedral, icosahedral };

/// The unit quaternions that cover the rotations of a rectangle or of the regular solids as math/polyhedra.h places
/// them. They are in falling order of w, then of x, y and z, so the first is 1 and the last is -1.
std::vector<Quaternion> elements_of(BinaryGroup group);

}  // namespace beltrace
