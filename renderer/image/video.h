#pragma once

#include <vector>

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

}  // namespace beltrace
