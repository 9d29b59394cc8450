#include "grids/sampling.h"

#include <algorithm>
#include <cstring>
#include <map>

#include "beltrace/error.h"

namespace beltrace {
namespace {

template <class Number>
void decode_all(std::string_view bytes, bool big_endian, std::span<double> out) {
  std::string swapped(big_endian ? bytes : "");
  for (auto at = swapped.begin(); at != swapped.end(); at += sizeof(Number)) std::reverse(at, at + sizeof(Number));
  const char* next = big_endian ? swapped.data() : bytes.data();
  for (double& x : out) {
    Number number{};
    std::memcpy(&number, std::exchange(next, next + sizeof number), sizeof number);
    x = static_cast<double>(number);
  }
}

void decode_halves(std::string_view bytes, bool big_endian, std::span<double> out) {
  decode_all<uint16_t>(bytes, big_endian, out);
  for (double& x : out) {
    const auto bits = static_cast<int>(x), exponent = bits / 1024 % 32, fraction = bits % 1024;
    const double size = exponent == 31
                            ? (fraction == 0 ? infinity : std::nan(""))
                            : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
    x = bits >= 32'768 ? -size : size;
  }
}

void keep_row(std::span<const double> numbers, size_t stride, float* row, RawSamples& raw) {
  const double offset = raw.scale.offset, per_unit = 1 / raw.scale.unit;
  Interval range = raw.range;
  for (size_t i = 0; i < numbers.size(); i += stride) {
    const double x = numbers[i];
    *row++ = static_cast<float>((x - offset) * per_unit);
    if (x >= range.low && x <= range.high) continue;
    if (abs(x) < infinity) range = {min(range.low, x), max(range.high, x)};
    if (!(abs(x) < infinity)) ++(std::isnan(x) ? raw.nans : raw.infinities);
  }
  raw.range = range;
}

}  // namespace

std::optional<NumberType> NumberType::named(std::string_view name, bool big_endian) {
  static const std::map<std::string_view, std::pair<size_t, decltype(decode)>> types{
      {"f2", {2, decode_halves}},
      {"f4", {4, decode_all<float>}},
      {"f8", {8, decode_all<double>}},
      {"i1", {1, decode_all<int8_t>}},
      {"i2", {2, decode_all<int16_t>}},
      {"i4", {4, decode_all<int32_t>}},
      {"i8", {8, decode_all<int64_t>}},
      {"u1", {1, decode_all<uint8_t>}},
      {"u2", {2, decode_all<uint16_t>}},
      {"u4", {4, decode_all<uint32_t>}},
      {"u8", {8, decode_all<uint64_t>}},
      {"b1", {1, decode_all<uint8_t>}},
      {"f16", {16, decode_all<long double>}}};
  const auto found = types.find(name);
  if (found == types.end()) return std::nullopt;
  return NumberType{found->second.first, found->second.second, big_endian};
}

Numbers binary_numbers(ByteSource& input, const NumberType& type, double count) {
  input.require(count * static_cast<double>(type.bytes));
  return [&input, type](std::span<double> out) {
    type.decode(input.take(out.size() * type.bytes), type.big_endian, out);
  };
}

Numbers text_numbers(ByteSource& input, double count) {
  input.require(2 * count - 1);
  return [&input](std::span<double> out) {
    for (double& x : out) x = input.number();
  };
}

RawSamples read_samples(const Numbers& numbers, const SampleLayout& layout, const SampleScale& scale) {
  const auto& [count, fields, wanted, field_axis] = layout;
  if (field_axis == 0 && static_cast<double>(fields) * count.x > 1e7)
    throw InputError("it has too many values at each point");
  RawSamples raw{Samples(count), scale};
  const size_t together = field_axis == 0 ? fields : 1;
  std::vector<double> row(together * count.x);
  const size_t rows = size_t{1} * count.y * count.z, run = field_axis < 2 ? 1 : field_axis == 2 ? count.y : rows;
  for (size_t i = 0, kept = 0; i < rows * (fields / together); ++i) {
    numbers(row);
    if (field_axis > 0 && i / run % fields != wanted) continue;
    keep_row(std::span(row).subspan(field_axis == 0 ? wanted : 0), together,
             raw.samples.at(0, static_cast<int>(kept % count.y), static_cast<int>(kept / count.y)), raw);
    ++kept;
  }
  return raw;
}

SampleScale scale_for(const Interval& range) {
  constexpr double greatest = 1e15;  // Ranges square it.
  if (!(range.low <= range.high)) return {};
  const double offset = range.width() < 1e-3 * abs(range).high ? range.low : 0;
  const double size = abs(range + -offset).high;
  const double unit = size > greatest ? size / greatest : size > 1e-300 && size < 1e-6 ? size : 1;
  return {std::exp2(std::ceil(std::log2(unit))), offset};
}

}  // namespace beltrace
