#include "mesh/formats/ply_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/scanner.h"
#include "system/bytes.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Type = PlyFile::Type;

Type type_named(std::string_view name, const Scanner& scanner) {
  using enum PlyFile::Type;
  static const std::map<std::string_view, Type> types{
      {"char", int8},     {"uchar", uint8},     {"short", int16},    {"ushort", uint16}, {"int", int32},
      {"uint", uint32},   {"float", float32},   {"double", float64}, {"int8", int8},     {"uint8", uint8},
      {"int16", int16},   {"uint16", uint16},   {"int32", int32},    {"uint32", uint32}, {"int64", int64},
      {"uint64", uint64}, {"float32", float32}, {"float64", float64}};
  const auto found = types.find(name);
  if (found == types.end()) scanner.fail(quote(name) + " is not a type of number");
  return found->second;
}

struct BinaryNumbers {
  std::string_view bytes;
  bool big_endian = false;

  template <class Number>
  double take() {
    if (bytes.size() < sizeof(Number)) throw InputError("it is shorter than its header says");
    const auto value = static_cast<double>(number_at<Number>(bytes, 0, big_endian));
    bytes.remove_prefix(sizeof(Number));
    return value;
  }
  double next(Type type) {
    using Self = BinaryNumbers;
    constexpr std::array by_type{&Self::take<int8_t>,   &Self::take<uint8_t>,  &Self::take<int16_t>,
                                 &Self::take<uint16_t>, &Self::take<int32_t>,  &Self::take<uint32_t>,
                                 &Self::take<int64_t>,  &Self::take<uint64_t>, &Self::take<float>,
                                 &Self::take<double>};
    return (this->*by_type[static_cast<size_t>(type)])();
  }
  double length(Type type) { return next(type); }
  void end_row() {}
};

/// If there are just as many lines as rows, each is one, and a mistake in it spreads to no other.
struct TextNumbers {
  Scanner& scanner;
  bool by_line = false;

  double next(Type /*type*/) { return scanner.number(by_line ? scanner.word_on_line() : scanner.word()); }
  double length(Type type) { return by_line && Scanner(scanner).word_on_line().empty() ? 0 : next(type); }
  void end_row() {
    if (by_line) scanner.skip_line();
    scanner.more();
  }
};

template <class Numbers>
void read_rows(PlyFile::Element& element, Numbers& numbers) {
  for (size_t row = 0; row < element.rows && !element.properties.empty(); ++row) {
    for (PlyFile::Property& property : element.properties) {
      const double length = property.length_type ? numbers.length(*property.length_type) : 1;
      if (!(length >= 0 && length < 1e10))
        throw InputError(fmt::format("{} {} has a list of {} numbers", element.name, row, length));
      for (auto left = static_cast<size_t>(length); left > 0; --left)
        property.values.push_back(numbers.next(property.type));
      if (property.length_type) property.ends.push_back(property.values.size());
    }
    numbers.end_row();
  }
}

PlyFile::Property read_property(Scanner& scanner) {
  PlyFile::Property property;
  std::string_view type = scanner.word_on_line();
  if (type == "list") {
    property.length_type = type_named(scanner.word_on_line(), scanner);
    type = scanner.word_on_line();
  }
  property.type = type_named(type, scanner);
  property.name = ascii_lower(scanner.word_on_line());
  return property;
}

/// Returns the name of the format. It stops before the end of the last line.
std::string_view read_header(Scanner& scanner, PlyFile& file) {
  if (ascii_lower(scanner.word()) != "ply") scanner.fail("it does not start with ply");
  std::string_view format;
  for (std::string_view keyword; (keyword = scanner.word()) != "end_header"; scanner.rest_of_line()) {
    if (keyword.empty()) scanner.fail("its header has no end_header");
    if (keyword == "format") format = scanner.word_on_line();
    if (keyword == "comment" && ascii_lower(scanner.word_on_line()) == "texturefile")
      file.textures.emplace_back(scanner.rest_of_line());
    if (keyword == "element") {
      file.elements.push_back({ascii_lower(scanner.word_on_line()),
                               scanner.below(scanner.word_on_line(), SIZE_MAX, "an element's count")});
    }
    if (keyword != "property") continue;
    if (file.elements.empty()) scanner.fail("a property comes before any element");
    file.elements.back().properties.push_back(read_property(scanner));
  }
  scanner.rest_of_line();
  return format;
}

}  // namespace

const PlyFile::Property* PlyFile::Element::find(std::initializer_list<std::string_view> names, bool list) const {
  const auto found = std::ranges::find_if(properties, [&](const Property& property) {
    return property.length_type.has_value() == list && std::ranges::count(names, property.name) > 0;
  });
  return found != properties.end() ? &*found : nullptr;
}

PlyFile::PlyFile(std::string_view bytes, Reading& reading) {
  Scanner scanner(bytes, reading);
  const std::string_view format = read_header(scanner, *this);
  if (format == "ascii") {
    size_t rows = 0;
    size_t lines = 0;
    for (const Element& element : elements) rows += element.properties.empty() ? 0 : element.rows;
    for (Scanner ahead = scanner; ahead.more(); ahead.skip_line()) ++lines;
    TextNumbers numbers{scanner, lines == rows};
    scanner.more();
    for (Element& element : elements) read_rows(element, numbers);
    if (scanner.more()) scanner.warn("this is past the last row that the header counts, and is left out");
    return;
  }
  if (format != "binary_little_endian" && format != "binary_big_endian")
    scanner.fail("its header gives no known format");
  // Just one line end is passed, since the data may start with what looks like another.
  const bool two_bytes = scanner.rest().starts_with("\r\n");
  BinaryNumbers numbers{scanner.rest().substr(std::min<size_t>(two_bytes ? 2 : 1, scanner.rest().size())),
                        format == "binary_big_endian"};
  for (Element& element : elements) read_rows(element, numbers);
}

}  // namespace beltrace
