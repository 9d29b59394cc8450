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

/// Whether it is so far from the origin that floats would blur its shape.
bool needs_doubles(const Soup& soup);

// The writer of each format.
void write_obj(const fs::path& path, std::span<const NamedSoup> objects);
void write_ply(const fs::path& path, std::span<const NamedSoup> objects);
void write_stl(const fs::path& path, std::span<const NamedSoup> objects);
void write_gltf(const fs::path& path, std::span<const NamedSoup> objects);

/// For formats that have one colour a position. A triangle that wants another at a corner gets a vertex of its own
/// just inside that corner, and two slivers. So colours stay sharp, and a closed mesh stays closed.
struct ColoredMesh {
  using Levels = std::array<uint8_t, 4>;  ///< sRGB and alpha.

  /// `shown` gives the colour of each look, which the tints multiply.
  ColoredMesh(Soup source, Tint (*shown)(const Look&));

  Soup soup;
  std::vector<Levels> levels;  ///< By position.
};

}  // namespace beltrace
