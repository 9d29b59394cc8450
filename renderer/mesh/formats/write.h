#pragma once

#include "mesh/formats/soup.h"

namespace beltrace {

/// Triangles, each with a look that has no maps, and with normals.
struct NamedSoup {
  std::string name;
  Soup soup;
};

/// Throws InputError, with the choices, unless the extension is of a mesh format that can be written.
void require_mesh_name(const fs::path& path);
bool holds_colors(const fs::path& path);

/// A .gltf has its data in a .bin beside it, and an .obj its materials in an .mtl. Files appear only when whole.
void write_meshes(const fs::path& path, std::span<const NamedSoup> objects);

}  // namespace beltrace
