// STL. Its normals are those of its facets, and say nothing of the surface that they stand for.
#include "mesh/formats/scanner.h"
#include "system/bytes.h"
#include "system/text.h"

namespace beltrace {
namespace {

constexpr size_t header_size = 84;
constexpr size_t facet_size = 50;

/// A header with COLOR= gives the whole an RGBA. A facet has 15 bits of its own if the last bit is clear.
Tint facet_level(std::string_view whole, uint16_t bits) {
  Tint level{.alpha = no_alpha};
  for (int c = 0; c < 3; ++c) {
    level.color[c] = bits != 0 && bits < 0x8000 ? static_cast<float>(bits >> 5 * c & 31) / 31
                                                : static_cast<float>(number_at<uint8_t>(whole, c)) / 255;
  }
  return level;
}

Soup read_binary(std::string_view bytes) {
  const auto count = number_at<uint32_t>(bytes, header_size - 4);
  if (bytes.size() < header_size + facet_size * count) throw InputError("it is shorter than its header says");
  const size_t color = bytes.substr(0, header_size - 8).find("COLOR=");
  Soup soup;
  for (uint32_t i = 0; i < count; ++i) {
    const std::string_view facet = bytes.substr(header_size + facet_size * i, facet_size);
    const bool tinted = color != std::string_view::npos;
    if (tinted) soup.tints.push_back(facet_level(bytes.substr(color + 6), number_at<uint16_t>(facet, 48)));
    for (size_t at = 12; at < 48; at += 12) {
      const Vec p{number_at<float>(facet, at), number_at<float>(facet, at + 4), number_at<float>(facet, at + 8)};
      soup.corners.push_back({.position = push(soup.positions, p), .tint = tinted ? i : Soup::none});
    }
    soup.faces.push_back({3});
  }
  decode_tints(soup.tints, 1);
  return soup;
}

Soup read_text(Scanner scanner, Reading& reading) {
  Soup soup;
  uint32_t open = 0;  // Vertices of the loop so far.
  bool ended = false;
  while (scanner.more()) {
    const std::string word = ascii_lower(scanner.word());
    ended = word == "endsolid";
    if (word == "vertex") {
      const auto next = [&] { return scanner.number(scanner.word()); };
      soup.corners.push_back({push(soup.positions, {next(), next(), next()})});
      ++open;
    } else if ((word == "endloop" || word == "endfacet") && open > 0) {
      if (open < 3) scanner.fail("a facet has fewer than three vertices");
      soup.faces.push_back({std::exchange(open, 0)});
    } else if (word == "solid" || ended) {
      Scanner after = scanner;  // The name, unless the whole file is on one line.
      if (after.rest_of_line().find(" facet normal ") == std::string_view::npos) scanner = after;
    }
  }
  if (open > 0) scanner.fail("it ends within a facet");
  if (!ended) reading.warn("it has no endsolid, so it may be cut short");
  return soup;
}

}  // namespace

Soup read_stl(std::string_view bytes, Reading& reading) {
  // A binary header may start with "solid" too. Its count of facets is under 2²⁴, or it agrees with the size.
  const bool counted = bytes.size() >= header_size &&
                       (bytes[header_size - 1] == 0 ||
                        bytes.size() == header_size + facet_size * number_at<uint32_t>(bytes, header_size - 4));
  const Scanner scanner(bytes, reading);
  const bool is_text = !counted && ascii_lower(Scanner(scanner).word()).starts_with("solid");
  return is_text ? read_text(scanner, reading) : read_binary(bytes);
}

}  // namespace beltrace
