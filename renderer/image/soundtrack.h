// What a video has beside its pictures. Times are in seconds of the film.
#pragma once

#include <vector>

#include "system/files.h"
#include "system/process.h"

namespace beltrace {

struct Sound {
  fs::path file;
  double start = 0;  ///< When the recording's own time is 0.
  double volume = 1;
  double fade = 0;
  double from = 0, to = 0;  ///< It is heard only between these.
};

struct Subtitle {
  std::string text;
  double from = 0, to = 0;
};

struct Soundtrack {
  std::vector<Sound> sounds{};
  std::vector<Subtitle> subtitles{};
  std::vector<fs::path> files{};  ///< That a scene names for it.

  bool empty() const { return sounds.empty() && subtitles.empty(); }
};

/// Throws InputError unless it holds sound that can be read.
void require_recording(const fs::path& file, const Progress& progress = {});

/// The cues of an SRT or WebVTT file, without their markup. Throws InputError, with the line.
std::vector<Subtitle> parse_subtitles(std::string_view bytes);

/// What to add to ffmpeg's arguments, after its first input and before the output, for a video of this format and
/// length. It may write files in `scratch`.
std::vector<std::string> soundtrack_arguments(const Soundtrack& soundtrack, const std::string& format,
                                              double seconds, const fs::path& scratch, const Progress& progress);

}  // namespace beltrace
