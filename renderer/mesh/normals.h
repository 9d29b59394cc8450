#pragma once

#include <span>

#include "mesh/mesh.h"
#include "motion/view4.h"

namespace beltrace {

/// For each position, the first that is at the same place, to about a millionth of the size of them all.
std::vector<uint32_t> same_places(std::span<const Vec> positions);

/// For each corner of each triangle, the mean normal of the triangles that meet there and are within `crease`
/// degrees of its own. Each counts by its angle, so how a face was cut into triangles makes no difference.
std::vector<Vec3<float>> corner_normals(std::span<const Vec> positions, std::span<const Mesh::Triangle> triangles,
                                        double crease);

/// The same in four dimensions, where a surface has a plane in place of a normal.
std::vector<Bivector> corner_planes(std::span<const Quaternion> points, std::span<const Mesh::Triangle> triangles,
                                    double crease);

/// Seen along a direction that no drawing favours, so that distinct points stay apart and faces keep some area.
inline Vec askew(const Quaternion& p) { return p.v + Vec{0.3711, 0.6137, 0.8293} * p.w; }

}  // namespace beltrace
