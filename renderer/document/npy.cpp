#include "document/arrays.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "document/value.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

template <class Number>
double real_at(std::string_view bytes, size_t at, bool big_endian) {
  return static_cast<double>(number_at<Number>(bytes, at, big_endian));
}

/// It is a Python dict, which is YAML too once its tuple is a list.
ValuePtr npy_header(std::string text) {
  std::ranges::replace(text, '(', '[');
  std::ranges::replace(text, ')', ']');
  try {
    ValuePtr header = built_in(text);
    if (header->find("descr") != nullptr && header->find("fortran_order") != nullptr &&
        header->find("shape") != nullptr)
      return header;
  } catch (const InputError&) {  // The header is then refused below.
  }
  throw InputError("its header is damaged");
}

}  // namespace

NpyHeader::NpyHeader(std::string_view bytes) {
  if (!bytes.starts_with(npy_magic) || bytes.size() < 12) throw InputError("it is not an array of NumPy's");
  const size_t start = bytes[npy_magic.size()] == 1 ? 10 : 12;
  length = start + (start == 10 ? number_at<uint16_t>(bytes, 8) : number_at<uint32_t>(bytes, 8));
  if (length > std::min(bytes.size(), longest)) throw InputError("its header is damaged");
  const ValuePtr header = npy_header(std::string(bytes.substr(start, length - start)));
  type = header->find("descr")->text;
  by_columns = header->find("fortran_order")->text == "True";
  for (const ValuePtr& side : header->find("shape")->items) {
    if (side->text.empty() || side->text.size() > 9 || !std::ranges::all_of(side->text, is_digit) ||
        shape.size() == 32)
      throw InputError("its shape is damaged");
    shape.push_back(std::stoul(side->text));
  }
}

NumberArray parse_npy(std::string_view bytes) {
  const auto refusal = [](std::string_view cause) {
    return InputError(fmt::format("{}; write it again with numpy.save", cause));
  };
  const NpyHeader header = [&] {
    try {
      return NpyHeader(bytes);
    } catch (const InputError& error) {
      throw refusal(error.what());
    }
  }();
  bytes.remove_prefix(header.length);

  static const std::map<std::string, double (*)(std::string_view, size_t, bool)> readers{
      {"f8", real_at<double>},   {"f4", real_at<float>},  {"i8", real_at<int64_t>},  {"i4", real_at<int32_t>},
      {"i2", real_at<int16_t>},  {"i1", real_at<int8_t>}, {"u8", real_at<uint64_t>}, {"u4", real_at<uint32_t>},
      {"u2", real_at<uint16_t>}, {"u1", real_at<uint8_t>}};
  const std::string& type = header.type;
  const auto reader = readers.find(type.empty() ? "" : type.substr(1));
  if (reader == readers.end())
    throw InputError(
        fmt::format("its type, {}, is not of plain real numbers; save it with astype(float)", quote(type)));
  const size_t width = type[2] - '0';

  NumberArray array{header.shape, {}};
  double count = 1;
  for (const size_t side : header.shape) count *= static_cast<double>(side);
  if (count * static_cast<double>(width) != static_cast<double>(bytes.size()))
    throw refusal("it is cut short, or too long for its shape");
  array.numbers.resize(bytes.size() / width);
  const bool by_columns = header.by_columns;
  for (size_t i = 0; i < array.numbers.size(); ++i) {
    size_t from = by_columns ? 0 : i;
    for (size_t axis = array.shape.size(), rest = i; by_columns && axis-- > 0; rest /= array.shape[axis])
      from = from * array.shape[axis] + rest % array.shape[axis];
    array.numbers[i] = reader->second(bytes, from * width, type[0] == '>');
  }
  return array;
}

std::string npy_bytes(const NumberArray& array) {
  std::string header = fmt::format("{{'descr': '<f8', 'fortran_order': False, 'shape': ({}{}), }}",
                                   fmt::join(array.shape, ", "), array.shape.size() == 1 ? "," : "");
  header.append(63 - (header.size() + 10) % 64, ' ').push_back('\n');
  std::string bytes = std::string(npy_magic) + '\1' + '\0' + static_cast<char>(header.size()) +
                      static_cast<char>(header.size() >> 8U) + header;
  return bytes.append(reinterpret_cast<const char*>(array.numbers.data()), array.numbers.size() * sizeof(double));
}

}  // namespace beltrace
