#pragma once

#include "field/maps/cells.h"

namespace beltrace {

/// Follows a cell's ranges down to a point of the solid where they do not close in to `small`, and returns that
/// point if the mapping is continuous there all the same, as at a 0/0. If it is not, this throws InputError.
std::optional<Vec> require_continuous(const MappedSolid& solid, const MapCell& cell, double small);

/// Throws InputError if samples of the solid show a place where the mapping is undefined.
void require_defined(const MappedSolid& solid, std::span<const Vec> samples);

/// As in "(1, 0, -0.5)". `size` says what counts as 0.
std::string point_text(const Vec& p, double size);

}  // namespace beltrace
