// Finding the files that other files name.
#pragma once

#include <optional>

#include "system/files.h"

namespace beltrace {

/// A folder that holds a file of this name is a copy of parts of /. Absolute paths in its files lead into it.
inline constexpr std::string_view root_marker = ".beltrace-root";

/// Absolute, with the links and `..` of its folder resolved as the system does. The file itself may be a link.
fs::path anchored(const fs::path& path);

/// The plain file that a file in `folder` means by this name, which may come from another machine: with Windows'
/// backslashes, letter case and encoding, or in a folder that was left behind.
std::optional<fs::path> find_named(const std::string& name, const fs::path& folder);

}  // namespace beltrace
