#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& light_family();
std::vector<std::string> light_presets();

/// A list of lights and of presets' names, or one of either.
std::vector<Light> read_lights(ShotReader& reader, const Value& value, const Camera& camera);

}  // namespace beltrace
