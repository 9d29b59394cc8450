#pragma once

#include "field/program.h"

namespace beltrace {

/// The code with Boxes in place of the boxes and belts that lie along the axes, or come in opposite pairs. Empty if
/// there are none.
std::vector<Instruction> fuse_boxes(const std::vector<Instruction>& code);

}  // namespace beltrace
