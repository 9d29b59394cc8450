#pragma once

#include <memory>

#include "math/dual.h"

namespace beltrace {

class SolidMesh;

namespace instruction {

/// Pushes the distance from a solid mesh, which is found a lane at a time.
struct MeshLeaf {
  struct Description {
    Dual<double> distance;
    uint32_t part;
    double side;  ///< Negative behind a face.
  };

  double distance(const Vec& p) const;
  /// With `smoothly`, the gradient is the shading normal.
  Description describe(const Vec& p, bool smoothly) const;

  std::shared_ptr<const SolidMesh> mesh;
  double half_thickness = 0;
  double level = 0;  ///< Values past this may be understated.
  uint32_t first_part = 0;
  bool has_one_part = true;
};

}  // namespace instruction
}  // namespace beltrace
