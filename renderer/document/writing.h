// A scene written out again. Layout, comments and includes leave no trace.
#pragma once

#include <functional>

#include "document/value.h"

namespace beltrace {

/// What to write in place of each `file`.
using Rename = std::function<std::string(const std::filesystem::path&)>;

/// Keeps an array, and returns the name of its file.
using StoreArray = std::function<std::string(const NumberArray&)>;

/// With no `store`, arrays are written as lists.
std::string json_text(const Value& root, const Rename& rename, const StoreArray& store = {});

/// For people to read, and so with its keys in their own order.
std::string yaml_text(const Value& root, const Rename& rename, const StoreArray& store);

/// Any bytes, in quotes.
std::string yaml_string(std::string_view text);

/// Writes each array into a folder within `base`, under the digest of its contents. So saving again changes no file
/// that an earlier copy of the scene needs.
StoreArray arrays_into(const std::filesystem::path& base, const std::filesystem::path& folder);

/// As JSON, spaced and escaped as the hashes in frames' stamps need. That spelling must never change.
std::string text_to_hash(const Value& root, const Rename& rename);

}  // namespace beltrace
