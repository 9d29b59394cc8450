#pragma once

#include "scene/shot_reader.h"
#include "scene/types/settings.h"

namespace beltrace {

const Family& camera_family();

/// What the scene leaves out is chosen to frame the subject. `aspect` is width over height.
Camera read_camera(ShotReader& reader, const Properties& props, double aspect, const CameraFit& least,
                   CameraFit& used);

}  // namespace beltrace
