#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

/// The material for a piece of a mesh file, which must have a look. Its pictures' faults are reported
/// at `where`.
MaterialPtr material_of(ShotReader& reader, const Piece& piece, const Location& where);

}  // namespace beltrace
