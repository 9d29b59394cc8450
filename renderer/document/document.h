// Whole scene files: includes and --set.
#pragma once

#include <set>

#include "document/value.h"

namespace beltrace {

struct Document {
  ValuePtr root;                          ///< With every include resolved.
  std::set<std::filesystem::path> files;  ///< Those that were read.
};

/// `text` is the scene, and `path` is for messages and for the paths in it.
/// Text that only stands for its file, and so `is_made_up`, has no places in it.
Document parse_document(std::string_view text, const std::filesystem::path& path, Problems& problems,
                        bool is_made_up = false);

/// Resolves the includes and arrays of a scene that is parsed already.
Document make_document(const ValuePtr& root, Problems& problems);

/// One scene laid over another: sections merge by key, `objects` and `labels` add up, and the rest is replaced.
ValuePtr overlay(const Value& base, const Value& top);

/// Whether `overlay` merges it with the one beneath.
bool merges_by_key(const Value::Entry& section);

/// Whether it was given by `--set` or by a program, and not in a file.
bool is_set(const Value& value);

/// Applies "PATH=VALUE", also over what the shots include. Throws InputError if the path leads nowhere.
ValuePtr with_setting(const ValuePtr& root, const std::string& setting, Problems& problems);

/// Puts a parsed value at a path, as a setting does.
ValuePtr with_value(const ValuePtr& root, std::string_view path, const ValuePtr& value, Problems& problems);

/// Where a `file` value points.
std::filesystem::path path_of(const Value& file);

// Scenes that a program has made, or wants back.
/// Each place is the path of keys to it, after `path`. Its arrays are still packed. Throws InputError.
ValuePtr value_of(const SceneData& data, const std::string& path, const std::filesystem::path& folder);

/// Numbers and flags are told from text by how they are written. Each `file` is made absolute.
SceneData data_of(const Value& value);

}  // namespace beltrace
