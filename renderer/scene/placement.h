#pragma once

#include "light/lit_scene.h"
#include "scene/shot_reader.h"
#include "scene/types/settings.h"

namespace beltrace {

/// Puts the labels on the picture of this scene. TeX must have set what it has to.
Overlay place_labels(const std::vector<Label>& labels, const LitScene& scene, const Settings& settings);

}  // namespace beltrace
