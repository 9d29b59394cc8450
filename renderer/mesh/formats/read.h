#pragma once

#include <set>

#include "mesh/formats/soup.h"

namespace beltrace {

/// A mesh file, in one piece for each of its materials. All have the same `Mesh::origin`.
struct Model {
  std::vector<Piece> pieces;
  std::optional<Soup> soup;       ///< In place of the pieces, if that was asked for or the file has lines or poses.
  std::vector<Soup> later_poses;  ///< Of Meshview's FRAMES. Each has as many positions as the soup.
  std::set<fs::path> files;       ///< All that it was read from, and its textures.
  std::vector<std::string> warnings;
};

enum class ModelForm : uint8_t {
  pieces,
  soup,
  soup_in_four_dimensions,  ///< A vertex's fourth number is then a coordinate, and not a divisor.
};

/// OBJ, PLY, STL, glTF or OOGL, by the extension or else by how the file starts. Where it has no normals, they are
/// smooth except across edges sharper than `crease`, in degrees. Throws InputError if it is missing or damaged.
Model import_model(const fs::path& path, double crease, ModelForm form = ModelForm::pieces);
/// As import_model(), if the file held these bytes.
Model parse_model(std::string_view bytes, const fs::path& path, double crease, ModelForm form = ModelForm::pieces);

/// Whether it is meant as a mesh, by the same signs. A brace alone is not one, since JSON starts so too.
bool is_mesh_file(const fs::path& path);

}  // namespace beltrace
