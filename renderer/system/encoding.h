// Text that is not UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace beltrace {

/// Empty unless the bytes are whole and valid in that encoding, which is named as for iconv.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

/// The kind of UTF-16 or UTF-32, by the byte-order mark, or else by where the zeros are in the first character,
/// which is ASCII. Null if it is neither.
const char* wide_encoding(std::string_view bytes);

}  // namespace beltrace
