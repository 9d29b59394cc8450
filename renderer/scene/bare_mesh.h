#pragma once

#include <string>

#include "system/files.h"

namespace beltrace {

/// A scene that shows just this mesh file, to be read as if it stood at the same path. A fourth number is a
/// coordinate, as in Meshview.
std::string scene_of_mesh(const fs::path& file);

}  // namespace beltrace
