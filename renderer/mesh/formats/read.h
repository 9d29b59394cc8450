#pragma once

#include <set>

#include "mesh/formats/soup.h"

namespace beltrace {

/// A mesh file, in one piece for each of its materials. All have the same `Mesh::origin`.
struct Model {
  std::vector<Piece> pieces;
  std::set<fs::path> files;  ///< All that it was read from, and its textures.
  std::vector<std::string> warnings;
};

/// OBJ, PLY, STL, OFF or glTF, by the extension or else by how the file starts. Where it has no normals, they are
/// smooth except across edges sharper than `crease`, in degrees. Throws InputError if it is missing or damaged.
Model import_model(const fs::path& path, double crease);
/// The same, as if the file held these bytes.
Model parse_model(std::string_view bytes, const fs::path& path, double crease);

}  // namespace beltrace
