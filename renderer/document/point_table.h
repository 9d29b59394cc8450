// Points from a CSV or text file, as spreadsheets, KnotPlot, NumPy and gnuplot write them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "math/quaternion.h"

namespace beltrace {

inline constexpr size_t max_table_bytes = size_t{1} << 30U;

/// A list of points for each block of rows between blank lines. A row with an empty cell or a NaN is a NaN.
/// `columns` are names from the header, or numbers from 0, for x, y, z and w. With none they are found by those
/// names; failing that, there must be from two to `most_columns`. Throws InputError, which gives the line.
std::vector<std::vector<Quaternion>> parse_points(std::string_view bytes, std::span<const std::string> columns,
                                                  size_t most_columns);

}  // namespace beltrace
