// Arrays in a scene. Each becomes lists of plain values, so that the loader need not know of it. Only a mesh's
// tables, a curve's points and a field's values, which may run to millions, stay packed. A field's file stays a
// name.
#pragma once

#include <string_view>

#include "beltrace/data.h"
#include "document/value.h"

namespace beltrace {

/// Packed, until with_arrays() meets it. Its items' places are its own, followed by their indices.
Value array_value(std::shared_ptr<const NumberArray> array, const Location& where);

/// The same list with items, which are packed in their turn if they are lists.
Value opened(const Value& packed);

/// Loads each `{array: NAME.npy}`, adding its file to `files`, and opens what is packed.
ValuePtr with_arrays(const ValuePtr& root, std::set<std::filesystem::path>& files, Problems& problems);

/// The place of an item of a list that is an array, packed or not.
Location item_place(const Value& list, size_t index);
/// Of a number in one of its rows.
Location item_place(const Value& list, size_t row, size_t column);

// NumPy's files of one array.
struct NpyHeader {
  static constexpr size_t longest = 10'012;

  /// From the start of a file. Throws InputError with the cause.
  explicit NpyHeader(std::string_view bytes);

  std::string type;  ///< As in "<f8".
  std::vector<size_t> shape;
  bool by_columns = false;
  size_t length = 0;  ///< Where the numbers start.
};

/// Of real numbers of any size and byte order, in either layout. Throws InputError with the cause and the mend.
NumberArray parse_npy(std::string_view bytes);

/// As doubles.
std::string npy_bytes(const NumberArray& array);

}  // namespace beltrace
