#pragma once

#include "mesh/deform_mesh.h"

namespace beltrace {

/// Some thousands of a mesh's triangles, roughly through a chain and then a transform.
Mesh sketch_of(const Mesh& mesh, const DeformChain& chain, const Transform& placement);

/// Points all over a mesh. Its bounds are those of the points.
Cover samples_of(const Mesh& mesh);

/// An estimate for a mesh's image. Throws InputError, giving the point, if the map is undefined on the mesh, or has
/// a pole or a jump there.
Cover survey(const Mesh& mesh, const Map& map);

}  // namespace beltrace
