#pragma once

#include "light/camera.h"
#include "scene/hull.h"
#include "scene/types/settings.h"

namespace beltrace {

const Family& camera_family();

/// What the scene leaves out is chosen to frame the subject. `aspect` is width over height.
Camera read_camera(Evaluation& reader, const Properties& props, const std::function<const Subject&()>& subject,
                   double aspect, const CameraFit& least, CameraFit& used);

}  // namespace beltrace
