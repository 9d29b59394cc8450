#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& tex_family();
const Family& tex_input_family();

/// From a shot's `tex`, which may be null.
std::shared_ptr<const TexChoice> read_tex(ShotReader& reader, const Value* value);

}  // namespace beltrace
