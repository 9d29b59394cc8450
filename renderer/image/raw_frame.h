// Frames as ffmpeg is given them.
#pragma once

#include <string>

#include "image/decode.h"

namespace beltrace {

/// ffmpeg's own conversion from 16-bit RGB makes white a level too bright, so we convert to Y′CbCr ourselves.
enum class RawFormat : uint8_t { rgb, yuv, yuv_10_bits, yuva_10_bits };

/// ffmpeg's name for it.
const char* pixel_format(RawFormat format);

/// sRGB, or BT.709's planes of it in the limited range. Without alpha it is shown over white. Past the picture's
/// edge, its last row and column repeat.
std::string raw_frame(const Decoded& image, int width, int height, RawFormat format);

}  // namespace beltrace
