// Bytes of UTF-8 text. None of these depends on the locale.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

namespace beltrace {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
/// Whether the byte is a later one of a character, and so takes no column.
constexpr bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

inline std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// The first place from `at` on that is not within a character.
inline size_t character_boundary(std::string_view text, size_t at) {
  while (at < text.size() && is_continuation(text[at])) ++at;
  return std::min(at, text.size());
}

/// For a message: in quotes, shortened, and on one line.
inline std::string quote(std::string_view text) {
  std::string shown(text.substr(0, character_boundary(text, 60)));
  for (char& c : shown) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return "'" + shown + (shown.size() < text.size() ? "...'" : "'");
}

// Text that is not UTF-8.
/// Empty unless the bytes are whole and valid in that encoding, which is named as for iconv.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

/// The kind of UTF-16 or UTF-32, by the byte-order mark, or else by where the zeros are in the first character,
/// which is ASCII. Null if it is neither.
const char* wide_encoding(std::string_view bytes);

/// The bytes of a text file, or, if they are UTF-16 or UTF-32, their UTF-8, which `storage` then holds.
std::string_view narrow_text(std::string_view bytes, std::string& storage);

}  // namespace beltrace
