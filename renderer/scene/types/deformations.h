#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

/// Builds for a solid of these bounds. It may throw InputError.
using BuildDeformation = Deformation(ShotReader&, const Properties&, const Bounds&);
/// Likewise, for a node as it is so far.
using BuildMap = Map(ShotReader&, const Properties&, const Node&);

/// Throws InputError if they are not finite.
const Bounds& bounded(const Bounds& solid);

/// `map`, `flow` and `follow`.
const std::vector<Type<BuildMap>>& map_types();
/// The map, told where it takes this node. Throws InputError if it cannot take it.
Map fitted_to(const Map& map, const Node& node);

}  // namespace beltrace
