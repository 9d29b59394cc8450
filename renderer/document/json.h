// A scene written out again, with sorted keys. Layout, comments and includes leave no trace.
#pragma once

#include <functional>

#include "document/value.h"

namespace beltrace {

/// What to write in place of each `file`.
using Rename = std::function<std::string(const std::filesystem::path&)>;

std::string json_text(const Value& root, const Rename& rename);

/// The same, spaced and escaped as the hashes in frames' stamps need. That spelling must never change.
std::string text_to_hash(const Value& root, const Rename& rename);

}  // namespace beltrace
