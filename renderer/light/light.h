// The table of lights. To add one, write its header and name it here; then give it keys in scene/types/lights.cpp.
#pragma once

#include <variant>

#include "light/lights/environment.h"
#include "light/lights/point.h"
#include "light/lights/rect.h"
#include "light/lights/sky.h"
#include "light/lights/sun.h"

namespace beltrace {

using Light = std::variant<Sun, PointLight, RectLight, Sky, Environment>;

inline Reach reach_of(const Light& light) {
  return std::visit([](const auto& kind) { return kind.reach(); }, light);
}

inline bool is_sky(const Light& light) {
  return std::holds_alternative<Sky>(light) || std::holds_alternative<Environment>(light);
}

}  // namespace beltrace
