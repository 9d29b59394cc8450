#pragma once

#include "field/node.h"

namespace beltrace {

/// Small boxes that together hold the surface of a node's content, before its deformations and its transform.
struct Cover {
  std::vector<Vec> centres;
  Bounds bounds;
};

/// Found by the ranges of its field. It has no boxes unless the solid is much smaller than the node's own bounds,
/// as a formula's or a cut one's may be.
Cover cover_of(const Node& node);

}  // namespace beltrace
