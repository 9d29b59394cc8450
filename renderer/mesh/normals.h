#pragma once

#include <span>

#include "mesh/mesh.h"

namespace beltrace {

/// For each position, the first that is at the same place, to about a millionth of the size of them all.
std::vector<uint32_t> same_places(std::span<const Vec> positions);

/// For each corner of each triangle, the mean normal of the triangles that meet there and are within `crease`
/// degrees of its own. Each counts by its angle, so how a face was cut into triangles makes no difference.
std::vector<Vec3<float>> corner_normals(std::span<const Vec> positions, std::span<const Mesh::Triangle> triangles,
                                        double crease);

}  // namespace beltrace
