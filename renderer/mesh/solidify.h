// Meshes as solids.
#pragma once

#include "field/meshes/solid_mesh.h"
#include "mesh/mesh.h"
#include "mesh/shells.h"

namespace beltrace {

/// Triangles, and the map that puts them with some others.
using MeshPlacing = std::pair<std::shared_ptr<const Mesh>, Transform>;

/// The solid that they bound together. Nothing if they are open.
std::optional<SolidMesh> solid_within(std::span<const MeshPlacing> meshes, Closure closure);
/// For the distance from their faces alone. They must have some.
SolidMesh sheet_of(std::span<const MeshPlacing> meshes);

}  // namespace beltrace
