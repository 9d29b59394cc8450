// Random solids, each as YAML and as its own model. All are about a unit in size until they are scaled.
#pragma once

#include "soak/solid.h"

namespace model {

Solid random_scene(Dice& dice);

Solid random_primitive(Dice& dice, size_t which);
inline constexpr size_t primitive_kinds = 8;
/// With `in_blend`, only those whose values the model knows, and not just their signs.
Solid random_formula(Dice& dice, bool in_blend);
Warp random_warp(Dice& dice, const Solid& solid, bool in_blend);

}  // namespace model
