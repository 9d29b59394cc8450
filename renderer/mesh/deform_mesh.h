#pragma once

#include <vector>

#include "field/deformation.h"
#include "mesh/mesh.h"

namespace beltrace {

inline constexpr size_t max_triangles = 20'000'000;

struct DeformStep {
  Transform before;
  Deformation deformation;
};

/// Applied first to last.
using DeformChain = std::vector<DeformStep>;

/// The mesh through the chain, subdivided until it strays less than `tolerance` from the true image. Whether an
/// edge splits depends on its two ends alone, so neighbours agree and no crack opens, even along a seam of doubled
/// vertices. Throws InputError past `max_triangles`.
Mesh deform(const Mesh& mesh, const DeformChain& chain, double tolerance);

Bounds image(const DeformChain& chain, Bounds solid);

}  // namespace beltrace
