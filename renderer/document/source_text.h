#pragma once

#include "document/problems.h"

namespace beltrace {

/// A file's bytes as plain UTF-8 with LF line ends, and without word processors' spaces, dashes and quotes. Every
/// character keeps its column. It reports the mistakes that a YAML parser would misread or explain badly.
std::string clean_source(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems);

/// For a value that is past `max_nesting`.
[[noreturn]] void refuse_nesting(const Location& where, Problems& problems);

}  // namespace beltrace
