#pragma once

#include <string>

#include "system/files.h"

namespace beltrace {

/// The text of a scene that shows a grid file, beside it: a level that suits its data, as the parameter `level`,
/// and its atoms.
std::string scene_of_grid(const fs::path& file);

}  // namespace beltrace
