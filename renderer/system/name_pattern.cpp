#include "system/name_pattern.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "beltrace/error.h"
#include "system/text.h"

namespace beltrace {
namespace {

struct Token {
  size_t length = 0;  ///< 0 if there is none.
  int digits = 1;
};

Token token_at(std::string_view text) {
  if (text.starts_with('#')) {
    const size_t run = std::min(text.find_first_not_of('#'), text.size());
    return {run, static_cast<int>(run)};
  }
  const bool dollar = text.starts_with("$F");
  if (!dollar && !text.starts_with('%')) return {};
  const size_t start = dollar ? 2 : 1;
  const size_t end = std::min(text.find_first_not_of("0123456789", start), text.size());
  const char next = end < text.size() ? text[end] : '\0';
  const bool word_goes_on = end == start && is_ascii_letter(next);
  if (end - start > 2 || (dollar ? word_goes_on : next != 'd')) return {};
  int digits = 1;
  std::from_chars(text.data() + start, text.data() + end, digits);
  return {dollar ? end : end + 1, std::max(digits, 1)};
}

}  // namespace

NamePattern::NamePattern(const fs::path& pattern) : pattern_(pattern) {
  const std::string name = pattern.filename().string();
  for (size_t i = 0; i < name.size();) {
    const Token token = token_at(std::string_view(name).substr(i));
    if (token.length > 0) {
      before_ = name.substr(0, i);
      after_ = name.substr(i + token.length);
      digits_ = token.digits;
    }
    i += std::max<size_t>(token.length, 1);
  }
}

fs::path NamePattern::for_frame(int frame) const {
  return has_token() ? pattern_.parent_path() / fmt::format("{}{:0{}}{}", before_, frame, digits_, after_)
                     : pattern_;
}

void NamePattern::require_room_for(size_t frames) const {
  if (frames <= 1 || has_token()) return;
  throw InputError(
      fmt::format("{} frames would all be written to {}; put #### in the file's name, as in {}.####{}, or choose "
                  "one with --frames",
                  frames, pattern_.string(), pattern_.stem().string(), pattern_.extension().string()));
}

std::vector<int> NamePattern::existing() const {
  std::vector<int> frames;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder_of(pattern_), error)) {
    const std::string name = entry.path().filename().string();
    int frame = 0;
    std::from_chars(name.data() + std::min(before_.size(), name.size()), name.data() + name.size(), frame);
    if (has_token() && for_frame(frame).filename() == name) frames.push_back(frame);
  }
  std::ranges::sort(frames);
  return frames;
}

bool names_a_series(const fs::path& path) {
  std::error_code error;
  return NamePattern(path).has_token() && !fs::exists(path, error);
}

std::vector<fs::path> files_named(const fs::path& path, int last) {
  if (!names_a_series(path)) return {path};
  const NamePattern series(path);
  std::vector<fs::path> files;
  for (const int frame : series.existing()) {
    if (frame >= 1 && frame <= last) files.push_back(series.for_frame(frame));
  }
  return files;
}

NamePattern frames_of_video(const fs::path& video, bool draft) {
  return NamePattern(fs::path(video).replace_extension(draft ? ".drafts" : ".frames") / "####.png");
}

}  // namespace beltrace
