#pragma once

#include "document/problems.h"

namespace beltrace {

/// A file's bytes as plain UTF-8 with LF line ends, and without what word processors put in place of spaces, dashes
/// and quotes. It reports the mistakes that a YAML parser would misread or explain badly. Every character keeps its
/// column.
std::string clean_source(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems);

/// For a value that is past `max_nesting`.
[[noreturn]] void refuse_nesting(const Location& where, Problems& problems);

}  // namespace beltrace
