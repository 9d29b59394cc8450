#pragma once

#include "math/quaternion.h"

namespace beltrace {

/// A place on a curve with its frame, whose z is the tangent.
struct Station {
  Vec position;
  Quaternion frame;
};

}  // namespace beltrace
