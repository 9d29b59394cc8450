#pragma once

#include <map>
#include <string>
#include <string_view>

#include "system/files.h"

namespace beltrace {

/// The scenes in scenes/ that need no other file, by name. The build generates this.
const std::map<std::string, std::string_view>& example_scenes();

/// Writes an example as NAME.yaml, and returns that path. Throws InputError rather than overwrite a file.
fs::path write_starter(fs::path name, const std::string& example);

}  // namespace beltrace
