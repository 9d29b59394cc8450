// Arrays in a scene. Each becomes lists of plain values, so that the loader need not know of it. Only a mesh's
// tables and a curve's points, which may have millions of rows, stay packed.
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
/// Of real numbers of any size and byte order, in either layout. Throws InputError with the cause and the mend.
NumberArray parse_npy(std::string_view bytes);

/// As doubles.
std::string npy_bytes(const NumberArray& array);

}  // namespace beltrace
