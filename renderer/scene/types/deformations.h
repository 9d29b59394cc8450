#pragma once

#include "scene/reading.h"

namespace beltrace {

const Family& deformation_family();

/// Adds one item of a `deform` list to the node.
void read_deformation(Reading& reading, const Value& value, Node& node);

}  // namespace beltrace
