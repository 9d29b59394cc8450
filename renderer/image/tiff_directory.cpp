#include "image/decode.h"

#include <cstdint>
#include <map>

#include "system/bytes.h"

namespace beltrace {
namespace {

using namespace std::string_view_literals;

constexpr size_t entry_size = 12;

/// Each entry's bytes, by tag. Throws InputError if the directory is cut short.
std::map<uint16_t, std::string> entries_of(std::string_view bytes, bool big) {
  std::map<uint16_t, std::string> entries;
  if (!bytes.starts_with("II*\0"sv) && !bytes.starts_with("MM\0*"sv)) return entries;
  const size_t first = size_t{number_at<uint32_t>(bytes, 4, big)} + 2;
  const size_t last = first + entry_size * number_at<uint16_t>(bytes, first - 2, big);
  number_at<uint32_t>(bytes, last, big);  // Where the next directory is.
  for (size_t at = first; at < last; at += entry_size)
    entries[number_at<uint16_t>(bytes, at, big)] = bytes.substr(at, entry_size);
  return entries;
}

}  // namespace

bool tiff_is_whole(std::string_view bytes) {
  constexpr std::array<size_t, 13> size_of_type{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8};
  const bool big = bytes.starts_with("MM");
  return std::ranges::all_of(entries_of(bytes, big), [&](const auto& tagged) {
    const std::string& entry = tagged.second;
    const size_t size =
        size_of_type[number_at<uint16_t>(entry, 2, big) % size_of_type.size()] * number_at<uint32_t>(entry, 4, big);
    return size <= 4 || number_at<uint32_t>(entry, 8, big) + size <= bytes.size();
  });
}

void state_tiff_bits(std::string& bytes) {
  constexpr uint16_t bits_per_sample = 258;
  const bool big = bytes.starts_with("MM");
  auto entries = entries_of(bytes, big);
  if (entries.empty() || entries.contains(bits_per_sample)) return;
  std::string& entry = entries[bits_per_sample];
  append_number(entry, bits_per_sample, big);
  append_number<uint16_t>(entry, 3, big);  // The type, SHORT;
  append_number<uint32_t>(entry, 1, big);  // how many;
  append_number<uint16_t>(entry, 1, big);  // and the value.
  entry.resize(entry_size);

  bytes.resize(bytes.size() + bytes.size() % 2);
  std::string place;
  append_number(place, static_cast<uint32_t>(bytes.size()), big);
  bytes.replace(4, 4, place);
  append_number(bytes, static_cast<uint16_t>(entries.size()), big);
  for (const auto& [tag, each] : entries) bytes += each;
  append_number<uint32_t>(bytes, 0);
}

}  // namespace beltrace
