#pragma once

#include <string>
#include <vector>

#include "system/files.h"

namespace beltrace {

/// A path whose file name may hold a frame token: `####`, `%04d`, `%d`, `$F4` or `$F`. Only the last is one; the
/// rest of the path, folders included, is plain text. A minus sign counts as a digit.
class NamePattern {
 public:
  explicit NamePattern(const fs::path& pattern);

  const fs::path& text() const { return pattern_; }
  bool has_token() const { return digits_ > 0; }
  fs::path for_frame(int frame) const;
  /// Throws InputError if this many frames would overwrite each other.
  void require_room_for(size_t frames) const;
  /// The frames whose files exist, in order.
  std::vector<int> existing() const;

 private:
  fs::path pattern_;
  std::string before_, after_;
  int digits_ = 0;
};

/// Whether its name has a token, and no file has that very name.
bool names_a_series(const fs::path& path);
/// The file itself; or of a series, those that exist of the frames from 1 to `last`.
std::vector<fs::path> files_named(const fs::path& path, int last);

/// Where the frames of a video are kept: film.mp4 has film.frames/####.png.
NamePattern frames_of_video(const fs::path& video, bool draft);

}  // namespace beltrace
