#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& deformation_family();

/// Adds one item of a `deform` list to the node.
void read_deformation(ShotReader& reader, const Value& value, Node& node);

}  // namespace beltrace
