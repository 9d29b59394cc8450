#pragma once

#include <map>
#include <memory>
#include <vector>

#include "field/deformation.h"
#include "mesh/mesh.h"

namespace beltrace {

struct DeformStep {
  Transform before;
  Deformation deformation;
  std::shared_ptr<const void> identity{};  ///< As in Node::Deformed.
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

/// Keeps each mesh's last image, for as long as the mesh and its deformations' identities live.
class DeformedMeshes {
 public:
  std::shared_ptr<const Mesh> get(const std::shared_ptr<const Mesh>& mesh, const DeformChain& chain,
                                  double tolerance);
  void drop_unused();

 private:
  struct Entry {
    std::vector<std::weak_ptr<const void>> sources;  ///< The mesh, and then the identities.
    std::vector<double> numbers;                     ///< The tolerance, and the transforms between the steps.
    std::shared_ptr<const Mesh> image;
  };

  std::map<std::vector<const void*>, Entry> entries_;
};

Bounds image(const DeformChain& chain, Bounds solid);

}  // namespace beltrace
