// The writer of each format.
#pragma once

#include "mesh/formats/write.h"

namespace beltrace {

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
