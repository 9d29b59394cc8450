// The project's own parsers, as functions of any bytes. They may refuse cleanly, and abort if a property fails.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace beltrace {

/// Each returns whether the bytes were accepted.
const std::map<std::string, bool (*)(std::string_view)>& parsers();

}  // namespace beltrace
