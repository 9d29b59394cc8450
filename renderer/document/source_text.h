#pragma once

#include <optional>

#include "document/problems.h"

namespace beltrace {

/// Put before a closing quote that starts its line, or yaml-cpp would drop the line breaks before it. It is no
/// character, and the reader takes it off again.
inline constexpr std::string_view end_of_text = "\xEF\xBF\xBF";

struct CleanSource {
  std::string text;
  /// A quote that seems to lack its end: it runs to the end of the file, or over what looks like keys.
  std::optional<Location> runaway_quote;
  std::optional<Location> doubtful_quote;    ///< The same by a looser test, which is fit only to explain a mistake.
  std::optional<Location> unclosed_bracket;  ///< The likeliest, if they do not pair off.
};

/// A file's bytes as plain UTF-8 with LF line ends, and without word processors' spaces, dashes and quotes.
/// Characters keep their columns, except after some escapes. It reports the mistakes that a YAML parser would
/// misread or explain badly.
CleanSource clean_source(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems);

/// For a value that is past `max_nesting`.
[[noreturn]] void refuse_nesting(const Location& where, Problems& problems);

}  // namespace beltrace
