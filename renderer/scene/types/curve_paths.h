#pragma once

#include <functional>

#include "math/quaternion.h"
#include "scene/properties.h"

namespace beltrace {

/// A curve in four dimensions, which for most is at w = 0.
struct CurvePath {
  std::function<Quaternion(double)> at;
  double from = 0;
  double to = 1;
};

const Family& curve_path_family();

/// Nothing if its type is wrong. It may throw InputError.
std::optional<CurvePath> read_curve_path(Evaluation& evaluation, const Value& value);

}  // namespace beltrace
