// Soups whose faces cannot be cut into triangles as they stand.
#pragma once

#include "mesh/formats/soup.h"

namespace beltrace {

/// Faces that touch a gap are left out, and lines break there.
Soup without_gaps(const Soup& soup);

/// Each flat face that crosses itself, as a pentagram does, becomes trapezoids that cover what its outline winds
/// round. Nothing if there is no such face. Throws InputError if one is so intricate that this would take minutes.
std::optional<Soup> with_simple_faces(const Soup& soup);

}  // namespace beltrace
