#pragma once

#include "mesh/curve_path.h"
#include "scene/properties.h"

namespace beltrace {

const Family& curve_path_family();

/// None after a mistake, or if it has not started to grow. It may throw InputError.
CurvePaths read_curve_paths(Evaluation& evaluation, const Value& value, bool has_view4);

}  // namespace beltrace
