#pragma once

#include <string>
#include <string_view>

namespace beltrace {

inline constexpr size_t digest_length = 32;

/// XXH3's 128 bits, in hexadecimal.
std::string digest(std::string_view bytes);

}  // namespace beltrace
