#pragma once

#include "scene/timeline.h"

namespace beltrace {

/// Where a frame's objects and its camera are, as one line of JSON.
std::string inspection_json(Timeline& timeline, int frame);

}  // namespace beltrace
