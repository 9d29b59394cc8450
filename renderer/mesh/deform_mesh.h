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

bool has_map(const DeformChain& chain);
/// Where a normal at a point goes. A map that mirrors turns it over.
Vec carried_normal(const DeformChain& chain, Vec point, Vec normal);

/// An estimate of how many triangles deform() would make, at a small part of the cost. The limit is on this
/// estimate, so that it can be checked beforehand: it throws InputError past `max_triangles`.
size_t subdivided_count(const Mesh& mesh, const DeformChain& chain, double tolerance);

/// The mesh through the chain, subdivided until it strays less than `tolerance` from the true image. It throws if
/// subdivided_count() does, or if a map tears the mesh or gives part of it nowhere to go.
Mesh deform(const Mesh& mesh, const DeformChain& chain, double tolerance);

Bounds image(const DeformChain& chain, Bounds solid);

}  // namespace beltrace
