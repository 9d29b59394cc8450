// Scenes that a program has made, or wants back.
#pragma once

#include "document/value.h"

namespace beltrace {

/// Each place is the path of keys to it, after `path`. Its arrays are still packed. Throws InputError.
ValuePtr value_of(const SceneData& data, const std::string& path, const std::filesystem::path& folder);

/// Numbers and flags are told from text by how they are written. Each `file` is made absolute.
SceneData data_of(const Value& value);

}  // namespace beltrace
