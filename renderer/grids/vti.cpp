// VTK's XML image data.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "grids/decoders.h"
#include "grids/readers.h"
#include "system/text.h"

namespace beltrace {
namespace {

/// Raw appended data is not XML, so the text stops at the '_' that starts that, and its tags are closed by hand.
std::string xml_of(ByteSource& in) {
  constexpr std::string_view tag = "<AppendedData";
  constexpr size_t longest = size_t{1} << 31U;
  std::string text;
  for (std::string_view ahead; !(ahead = in.peek(4096)).empty();) {
    const size_t at = ahead.find(tag);
    if (at == 0) {
      const size_t start = ahead.find('_', ahead.find('>'));
      if (start == std::string_view::npos) in.fail_in_bytes("its appended data has no start");
      return text.append(in.take(start + 1)) + "</AppendedData></VTKFile>";
    }
    text += in.take(std::min(at, ahead.size() > 2 * tag.size() ? ahead.size() - tag.size() : ahead.size()));
    if (text.size() > longest) throw GridMismatch("its XML is over 2 GiB; save it with its data appended");
  }
  return text;
}

std::vector<double> numbers_in(const pugi::xml_node& node, const char* name, size_t count, const char* otherwise) {
  std::vector<double> all = numbers_of(node.attribute(name).as_string(otherwise));
  if (all.size() != count)
    throw InputError(fmt::format("at byte {}, {} should have {} numbers", node.offset_debug(), name, count));
  return all;
}

/// The array that has the field. `choice` becomes that of its component.
pugi::xml_node chosen_array(const pugi::xml_node& piece, GridChoice& choice) {
  std::vector<std::string> names;
  size_t fields = 0;
  for (const char* section : {"PointData", "CellData"}) {
    for (const pugi::xml_node& array : piece.child(section).children("DataArray")) {
      const std::string name = array.attribute("Name").value();
      const size_t before = std::exchange(fields, fields + array.attribute("NumberOfComponents").as_uint(1));
      names.push_back(quote(name));
      if (choice.name.empty() ? choice.index >= fields : name != choice.name) continue;
      choice = {"", choice.index - (choice.name.empty() ? before : 0)};
      return array;
    }
  }
  if (names.empty()) throw GridMismatch("it has no array of point data or cell data; save it with one");
  throw GridMismatch(fmt::format(
      "it has no field {}; its arrays are {}",
      choice.name.empty() ? fmt::format("of index {}", choice.index) : quote(choice.name), fmt::join(names, ", ")));
}

NumberType type_named(const std::string& name, bool big_endian) {
  const size_t digits = std::min(name.find_first_of("0123456789"), name.size());
  const std::map<std::string, std::string> kinds{{"Float", "f"}, {"Int", "i"}, {"UInt", "u"}},
      sizes{{"8", "1"}, {"16", "2"}, {"32", "4"}, {"64", "8"}};
  const std::string kind = name.substr(0, digits), bits = name.substr(digits);
  const auto type = NumberType::named(
      kinds.contains(kind) && sizes.contains(bits) ? kinds.at(kind) + sizes.at(bits) : "", big_endian);
  if (!type)
    throw GridMismatch(fmt::format("{} is no type of real numbers; choose another array by `name`", quote(name)));
  return *type;
}

/// An array's bytes, which must be so many. They come after counts of this type.
ByteSource array_bytes(ByteSource in, const NumberType& counts, const std::string& compressor, double bytes) {
  const auto next = [&](double count) {
    const Numbers numbers = binary_numbers(in, counts, count);
    std::vector<double> all;
    while (static_cast<double>(all.size()) < count) numbers({&all.emplace_back(), 1});
    return all;
  };
  const auto require_size = [&](double given) {
    if (given != bytes)
      in.fail_in_bytes(fmt::format("its array has {:.0f} bytes, and its extent needs {:.0f}", given, bytes));
  };
  if (compressor.empty()) {
    require_size(next(1)[0]);
    return in;
  }
  const std::map<std::string, BlockCodec> codecs{{"vtkZLibDataCompressor", BlockCodec::zlib},
                                                 {"vtkLZ4DataCompressor", BlockCodec::lz4},
                                                 {"vtkLZMADataCompressor", BlockCodec::lzma}};
  if (!codecs.contains(compressor))
    throw GridMismatch(fmt::format("{} is not read; save it with zlib", quote(compressor)));
  const std::vector<double> head = next(3);
  const double full = head[1], last = head[2] == 0 ? full : head[2];
  require_size((head[0] - 1) * full + last);
  const std::vector<double> packed = next(head[0]);
  double all_packed = 0;
  for (const double size : packed) all_packed += size;
  in.require(all_packed);
  constexpr double best_ratio = 8000;
  if (bytes > best_ratio * all_packed || max(full, last) > 2e9 || full < 1)
    in.fail_in_bytes("the sizes of its blocks are damaged");

  const auto fill = [=, in = std::move(in), codec = codecs.at(compressor), done = size_t{0}, block = std::string(),
                     given = size_t{0}](std::span<char> room) mutable {
    if (given == block.size() && done < packed.size()) {
      const double size = done + 1 < packed.size() ? full : last;
      const std::string_view own = in.take(static_cast<size_t>(packed[done++]));
      const bool may_fit = size <= best_ratio * static_cast<double>(own.size());
      block.resize(may_fit ? static_cast<size_t>(size) : 0);
      if (!may_fit || !unpack_block(codec, own, block))
        in.fail_in_bytes(fmt::format("block {} of its array is damaged", done));
      given = 0;
    }
    const size_t count = block.copy(room.data(), room.size(), given);
    given += count;
    return count;
  };
  return {fill, bytes};
}

RawSamples read_array(ByteSource& rest, const pugi::xml_node& array, const SampleLayout& layout,
                      const SampleScale& scale) {
  const pugi::xml_node root = array.root().child("VTKFile");
  const std::string format = array.attribute("format").value();
  const bool big_endian = root.attribute("byte_order").value() == std::string_view("BigEndian");
  const NumberType type = type_named(array.attribute("type").value(), big_endian);
  if (format != "ascii" && format != "binary" && format != "appended")
    throw InputError(
        fmt::format("at byte {}, the format should be ascii, binary or appended", array.offset_debug()));
  if (format == "appended") rest.skip(numbers_in(array, "offset", 1, "0")[0]);
  try {
    ByteSource in = format == "appended" ? std::move(rest) : ByteSource::of_bytes(array.child_value());
    if (format == "ascii") {
      RawSamples raw = read_samples(text_numbers(in, layout.numbers()), layout, scale);
      if (in.has_more_text()) in.fail_in_text("it has more values than its extent needs");
      return raw;
    }
    if (format == "binary" || root.child("AppendedData").attribute("encoding").value() != std::string_view("raw"))
      in = from_base64(std::move(in));
    in = array_bytes(std::move(in), type_named(root.attribute("header_type").as_string("UInt32"), big_endian),
                     root.attribute("compressor").value(), layout.numbers() * static_cast<double>(type.bytes));
    return read_samples(binary_numbers(in, type, layout.numbers()), layout, scale);
  } catch (const GridMismatch&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(fmt::format("in the array {}, {}", quote(array.attribute("Name").value()), error.what()));
  }
}

}  // namespace

GridFile read_vti(ByteSource& in, const GridRequest& request) {
  std::string text = xml_of(in);
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_buffer_inplace(text.data(), text.size()); !parsed)
    throw InputError(fmt::format("at byte {}, its XML is damaged or cut short", parsed.offset));
  const pugi::xml_node image = document.child("VTKFile").child("ImageData"), piece = image.child("Piece");
  if (piece.empty()) throw GridMismatch("it holds no ImageData; resample it to an image, and save that as .vti");
  if (!piece.next_sibling("Piece").empty()) throw GridMismatch("it is in several pieces; save it as one");

  GridRequest own = request;
  const pugi::xml_node array = chosen_array(piece, own.choice);
  const bool is_of_cells = array.parent().name() == std::string_view("CellData");
  const std::vector<double> extent = numbers_in(piece, "Extent", 6, ""),
                            origin = numbers_in(image, "Origin", 3, "0 0 0"),
                            spacing = numbers_in(image, "Spacing", 3, "1 1 1"),
                            d = numbers_in(image, "Direction", 9, "1 0 0 0 1 0 0 0 1");
  const Vec low{extent[0], extent[2], extent[4]}, high{extent[1], extent[3], extent[5]};
  const SampleLayout layout =
      own.layout(high - low + splat(is_of_cells ? 0.0 : 1.0), array.attribute("NumberOfComponents").as_uint(1), 0);
  const Transform turn{{{d[0], d[1], d[2]}, {d[3], d[4], d[5]}, {d[6], d[7], d[8]}},
                       {origin[0], origin[1], origin[2]}};
  return {read_array(in, array, layout, request.scale), GridFile::Kind::image,
          turn * Transform::scaling({spacing[0], spacing[1], spacing[2]}) *
              Transform::translation(low + splat(is_of_cells ? 0.5 : 0.0))};
}

}  // namespace beltrace
