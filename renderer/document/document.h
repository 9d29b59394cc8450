// Whole scene files: includes, --set, and writing one out again.
#pragma once

#include <functional>
#include <set>

#include "document/value.h"

namespace beltrace {

struct Document {
  ValuePtr root;                          ///< With every include resolved.
  std::set<std::filesystem::path> files;  ///< Those that were read.
};

/// `text` is the scene, and `path` is for messages and for the paths in it.
Document parse_document(std::string_view text, const std::filesystem::path& path, Problems& problems);

/// One scene laid over another: sections merge by key, `objects` and `labels` add up, and the rest is replaced.
ValuePtr overlay(const Value& base, const Value& top);

/// Applies "PATH=VALUE". Throws InputError if the path leads nowhere.
ValuePtr with_setting(const ValuePtr& root, const std::string& setting, Problems& problems);

/// Where a `file` value points.
std::filesystem::path path_of(const Value& file);

/// As JSON with sorted keys, and with `rename` of each `file`. Layout, comments and includes leave no trace.
std::string canonical_text(const Value& root,
                           const std::function<std::string(const std::filesystem::path&)>& rename);

}  // namespace beltrace
