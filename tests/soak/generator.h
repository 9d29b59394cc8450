// Random solids, each as YAML and as its own model. All are about a unit in size until they are scaled.
#pragma once

#include "soak/solid.h"

namespace model {

Solid random_scene(Dice& dice);
/// With a `map`, a `flow` or a `follow` in it, and nothing round that which the manual refuses.
Solid random_mapped_scene(Dice& dice);

/// With grids or meshes in it.
Solid random_data_scene(Dice& dice);

Solid random_primitive(Dice& dice, size_t which);
inline constexpr size_t primitive_kinds = 8;
/// With `in_blend`, only those whose values the model knows, and not just their signs.
Solid random_formula(Dice& dice, bool in_blend);
/// Only the sign of its value is right.
Solid random_grid(Dice& dice);
/// It may have flipped faces, and a hole.
Solid random_mesh(Dice& dice);
Warp random_warp(Dice& dice, const Solid& solid, bool in_blend);
/// For a solid within `reach` of the origin; or if that is 0, a forward map that suits any. With `in_blend`, it has
/// one source for each point; and with `has_inverse`, it may be traced by that.
Warp random_map(Dice& dice, double reach, bool in_blend, bool has_inverse);

}  // namespace model
