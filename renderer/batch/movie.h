// From numbered frames to a video.
#pragma once

#include "batch/job.h"
#include "batch/name_pattern.h"

namespace beltrace {

struct MovieOptions {
  std::vector<int> frames{};               ///< If none, the whole film that the pictures' stamps speak of.
  std::optional<double> fps{};             ///< If none, theirs too, or else 24.
  std::optional<Soundtrack> soundtrack{};  ///< If none, what their render noted beside them.
};

/// A missing frame is an Error.
void encode(const NamePattern& pattern, MovieOptions options, const fs::path& video, const Progress& progress);

}  // namespace beltrace
