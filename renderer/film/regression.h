// The denoiser's filter. docs/architecture.md has the method.
#pragma once

#include "simd/column.h"
#include "simd/target.h"

namespace beltrace {

/// Something noisy, and what is known of it, over a tile and a margin round it. Each column is a picture, row by
/// row, with zeros where there is nothing.
struct Signal {
  /// No pixel's result depends on one that is farther off than this.
  static constexpr int margin = 11;

  enum class Kind : uint8_t {
    color,
    shadow,  ///< It has `value`, `expected` and `variance` only, in their first channel.
  };

  /// Means over a pixel's samples, in which the value is about linear.
  struct Guides {
    Columns expected, bare;
    Columns normal;  ///< Over the covered part.
    Column<float> solid;
  };

  void clear(Kind new_kind, int new_width, int new_height);

  Kind kind = Kind::color;
  int width = 0;  ///< With the margins.
  int height = 0;
  Columns value;
  Column<float> variance;  ///< Of the value, beyond what `expected` accounts for, summed over the channels.
  Guides guides;           ///< From the very samples that the value is from.
  Guides fine;             ///< From more. They matter within the tile only.
  Columns hue;             ///< These two are over the covered part, and only say which pixels are alike.
  Column<float> depth;     ///< In widths of a pixel.
};

/// Leaves the tile's part of `result`, which is laid out as the signal is, with the value at the fine guides.
using Regress = void(const Signal& signal, Columns& result);
BELTRACE_PER_TARGET(Regress, regress)

}  // namespace beltrace
