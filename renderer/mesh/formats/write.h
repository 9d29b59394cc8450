#pragma once

#include <utility>
#include <vector>

#include "mesh/mesh.h"
#include "system/files.h"

namespace beltrace {

/// Throws InputError, with the choices, unless the extension is of a mesh format that can be written.
void require_mesh_name(const fs::path& path);

/// Positions and triangles only. A .gltf has its data in a .bin beside it. Files appear only when whole.
void write_meshes(const fs::path& path, const std::vector<std::pair<std::string, Mesh>>& named_meshes);

}  // namespace beltrace
