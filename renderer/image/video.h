#pragma once

#include <string>
#include <vector>

#include "image/decode.h"
#include "image/soundtrack.h"

namespace beltrace {

bool is_video_name(const fs::path& path);
/// Throws InputError, with the choices, unless it is one.
void require_video_name(const fs::path& path);

/// Encodes the pictures with ffmpeg, as MP4, WebM, GIF or (.mov) ProRes. The file appears only when whole. A frame
/// that is missing, damaged or of another size is an Error. All but ProRes show transparency over white.
/// A GIF leaves frames out to stay within 50 a second, and has no soundtrack.
void write_video(const fs::path& path, const std::vector<fs::path>& frames, double fps,
                 const Progress& progress = {}, const Soundtrack& soundtrack = {});

// Frames as ffmpeg is given them.
/// ffmpeg's own conversion from 16-bit RGB makes white a level too bright, so we convert to Y′CbCr ourselves.
enum class RawFormat : uint8_t { rgb, yuv, yuv_10_bits, yuva_10_bits };

/// ffmpeg's name for it.
const char* pixel_format(RawFormat format);

/// sRGB, or BT.709's planes of it in the limited range. Without alpha it is shown over white. Past the picture's
/// edge, its last row and column repeat.
std::string raw_frame(const Decoded& image, int width, int height, RawFormat format);

}  // namespace beltrace
