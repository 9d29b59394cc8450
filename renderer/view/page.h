#pragma once

#include <map>
#include <string>
#include <string_view>

namespace beltrace {

/// The files of page/, by name, as the build embeds them.
const std::map<std::string, std::string_view>& page_files();

}  // namespace beltrace
