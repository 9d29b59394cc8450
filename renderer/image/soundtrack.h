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

  bool empty() const { return sounds.empty() && subtitles.empty(); }
};

/// In seconds; infinite if the file does not say. Throws InputError unless it holds sound that can be read.
double length_of_recording(const fs::path& file, const Progress& progress = {});

/// What to add to ffmpeg's arguments, after its first input and before the output, for a video of this format and
/// length. It may write a file in `scratch`.
std::vector<std::string> soundtrack_arguments(const Soundtrack& soundtrack, const std::string& format,
                                              double seconds, const fs::path& scratch, const Progress& progress);

}  // namespace beltrace
