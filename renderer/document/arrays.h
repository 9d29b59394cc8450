// Arrays in a scene. Each becomes lists of plain values, so that the loader need not know of it. Only a mesh's
// tables, which may have millions of rows, stay packed.
#pragma once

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

}  // namespace beltrace
