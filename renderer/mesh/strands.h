// Round tubes as chains of balls and cones, which Embree traces as they are. They cost one primitive a segment, and
// are exactly round. Their insides are cluttered, though, so what is clear, deformed or exported gets a skin.
#pragma once

#include "mesh/sweep.h"

namespace beltrace {

/// One rib alone is a ball. `allowed` is how far it may stray, as a share of its radius.
void add_strand(Mesh& mesh, std::span<const Rib> ribs, Strand::Ends ends, double allowed = 0.02);

/// Whether a chain of balls is within `allowed` of the discs about these ribs. It is not if their sizes change
/// fast.
bool suits_a_strand(std::span<const Rib> ribs, double allowed);

/// With frames that twist as little as they can, and u. Repeated points are dropped.
std::vector<Rib> untwisted(std::vector<Rib> ribs);

/// Triangles within `tolerance` of the strands, as a share of their mesh's radius. Throws InputError past
/// `max_triangles`.
Mesh skinned(const Mesh& mesh, double tolerance);

}  // namespace beltrace
