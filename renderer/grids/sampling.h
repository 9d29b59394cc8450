// From a run of numbers, however they are stored, to samples.
#pragma once

#include <optional>

#include "field/grids/placed_grid.h"
#include "grids/byte_source.h"

namespace beltrace {

/// Puts the next numbers.
using Numbers = std::function<void(std::span<double>)>;

/// A kind of binary number, by NumPy's letter and size: f4, i2, u1 and so on.
struct NumberType {
  /// Nothing if it is not one of plain real numbers.
  static std::optional<NumberType> named(std::string_view name, bool big_endian);

  size_t bytes;
  void (*decode)(std::string_view, bool, std::span<double>);
  bool big_endian;
};

/// These two fail at once unless the input may hold so many. It must outlive the result.
Numbers binary_numbers(ByteSource& input, const NumberType& type, double count);
Numbers text_numbers(ByteSource& input, double count);

/// How the samples of one field lie among those of all. The first index is the quickest.
struct SampleLayout {
  Vec3<int> count;
  size_t fields = 1;
  size_t wanted = 0;
  int field_axis = 0;  ///< How many of the grid's indices are quicker than the field's.

  double numbers() const { return 1.0 * count.x * count.y * count.z * static_cast<double>(fields); }
};

/// It takes the numbers of all the fields.
RawSamples read_samples(const Numbers& numbers, const SampleLayout& layout, const SampleScale& scale);

SampleScale scale_for(const Interval& range);

/// What `read` gives for a scale at which floats hold the numbers well. Usually it is called just once.
template <class Read>
auto at_a_fit_scale(const Read& read) {
  std::optional first = read(SampleScale());
  const SampleScale scale = scale_for(static_cast<const RawSamples&>(*first).range);
  if (scale == SampleScale()) return std::move(*first);
  first.reset();
  return read(scale);
}

}  // namespace beltrace
