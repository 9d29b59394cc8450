// Numbers in binary files.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <string_view>

#include "beltrace/error.h"

namespace beltrace {

static_assert(std::endian::native == std::endian::little);

/// Throws InputError if the bytes end too soon.
template <class Number>
Number number_at(std::string_view bytes, size_t at, bool big_endian = false) {
  std::array<char, sizeof(Number)> raw{};
  if (at > bytes.size() || bytes.size() - at < raw.size()) throw InputError("it is cut short");
  std::copy_n(bytes.data() + at, raw.size(), raw.begin());
  if (big_endian) std::reverse(raw.begin(), raw.end());
  return std::bit_cast<Number>(raw);
}

template <class Number>
void append_number(std::string& bytes, Number number, bool big_endian = false) {
  auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(number);
  if (big_endian) std::reverse(raw.begin(), raw.end());
  bytes.append(raw.data(), raw.size());
}

}  // namespace beltrace
