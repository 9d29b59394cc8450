#include "system/text.h"

#include <iconv.h>

#include <cstdint>

#include "beltrace/error.h"

namespace beltrace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it.
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  const bool whole = bytes.empty() || iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  if (!whole) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

std::string_view narrow_text(std::string_view bytes, std::string& storage) {
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) return bytes;
  auto text = to_utf8(bytes, encoding);
  if (!text) throw InputError(std::string("it starts as ") + encoding + ", and is not");
  return storage = std::move(*text);
}

}  // namespace beltrace
