#pragma once

#include "scene/reading.h"

namespace beltrace {

const Family& camera_family();

/// What the scene leaves out is chosen to frame the subject. `aspect` is width over height.
Camera read_camera(Reading& reading, const Fields& fields, double aspect);

}  // namespace beltrace
