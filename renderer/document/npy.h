// NumPy's files of one array.
#pragma once

#include <string_view>

#include "beltrace/data.h"

namespace beltrace {

/// Of real numbers of any size and byte order, in either layout. Throws InputError with the cause and the mend.
NumberArray parse_npy(std::string_view bytes);

/// As doubles.
std::string npy_bytes(const NumberArray& array);

}  // namespace beltrace
