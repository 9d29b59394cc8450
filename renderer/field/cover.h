#pragma once

#include <vector>

#include "math/bounds.h"

namespace beltrace {

struct Node;

/// Points on or near all of a solid's surface, and bounds that hold it.
struct Cover {
  std::vector<Vec> points;
  Bounds bounds;
};

/// Of a bounded node's content, before its deformations and its transform, by the ranges of its field. Meshes are
/// left out.
Cover cover_of(const Node& node);

/// Some of the points that are scattered over its bounds: those that are within its content.
std::vector<Vec> points_within(const Node& node, int scattered);

}  // namespace beltrace
