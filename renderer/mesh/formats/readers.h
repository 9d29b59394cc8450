// The reader of each format. It throws InputError with the place and the cause, which parse_model() completes.
#pragma once

#include <map>

#include "beltrace/error.h"
#include "mesh/formats/read.h"

namespace beltrace {

/// For a file that is sound, and needs what we do not have. Its message has its own mend.
struct Unsupported : InputError {
  using InputError::InputError;
};

/// What a reader gathers beside the faces.
class Reading {
 public:
  Reading(const fs::path& path, Model& model, bool in_four_dimensions = false);

  const fs::path& path() const { return path_; }
  /// Whether a vertex's fourth number is a coordinate, and not a divisor.
  bool in_four_dimensions() const { return in_four_dimensions_; }
  /// Each message is given once, and only the first few.
  void warn(const std::string& message);
  /// For faces with fewer than three corners.
  void warn_of_lines() { warn("its points and lines are left out, since only faces are drawn"); }
  void set_later_poses(std::vector<Soup> poses) { model_.later_poses = std::move(poses); }
  /// A file that is named in `from`, or in the mesh's own file. It counts as part of the mesh.
  std::optional<fs::path> find(const std::string& name, const fs::path& from = {});
  /// The same, with a warning if there is none.
  std::optional<TextureMap> texture(const std::string& name, const fs::path& from = {});

 private:
  fs::path path_;
  Model& model_;
  bool in_four_dimensions_;
};

Soup read_obj(std::string_view bytes, Reading& reading);
/// Adds an MTL file's materials, by name.
void read_mtl(std::string_view bytes, const fs::path& path, Reading& reading, std::map<std::string, Look>& looks);
Soup read_ply(std::string_view bytes, Reading& reading);
Soup read_stl(std::string_view bytes, Reading& reading);
Soup read_oogl(std::string_view bytes, Reading& reading);
/// Whether a file that starts with this word is OOGL, of a type that we read or not.
bool starts_oogl(std::string_view word);
Soup read_gltf(std::string_view bytes, Reading& reading);

}  // namespace beltrace
