#pragma once

#include <vector>

#include "field/deformation.h"
#include "mesh/mesh.h"

namespace beltrace {

struct DeformStep {
  Transform before;
  Deformation deformation;
  Fingerprint identity{};  ///< As in Node::Deformed.

  Fingerprint fingerprint() const { return Fingerprint::of(before, identity); }
};

/// Applied first to last.
using DeformChain = std::vector<DeformStep>;

/// An estimate of how many triangles deform() would make, at a small part of the cost. The limit is on this
/// estimate, so that it can be checked beforehand: it throws InputError past `max_triangles`.
size_t subdivided_count(const Mesh& mesh, const DeformChain& chain, double tolerance);

/// The mesh through the chain, subdivided until it strays less than `tolerance` from the true image. Whether an
/// edge splits depends on its two ends alone, so neighbours agree and no crack opens, even along a seam of doubled
/// vertices. It throws if subdivided_count() does.
Mesh deform(const Mesh& mesh, const DeformChain& chain, double tolerance);

Bounds image(const DeformChain& chain, Bounds solid);

}  // namespace beltrace
