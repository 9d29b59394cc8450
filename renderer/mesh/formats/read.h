#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "field/node.h"
#include "mesh/mesh.h"

namespace beltrace {

/// A mesh file, in one piece for each of its materials.
struct Model {
  struct Piece {
    MeshShape shape;
    std::optional<Color> color;     ///< If the file gives the piece a material.
    std::filesystem::path texture;  ///< Empty if it has none in a file of its own.
  };

  std::vector<Piece> pieces;
  std::set<std::filesystem::path> files;  ///< All that it was read from, and its textures.
  std::vector<std::string> warnings;
};

/// OBJ, PLY, STL, OFF or glTF. Where the file has no normals, they are smooth except across edges sharper than
/// `crease`, in degrees. Throws InputError if it is missing or damaged.
Model import_model(const std::filesystem::path& path, double crease);

}  // namespace beltrace
