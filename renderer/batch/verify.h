#pragma once

#include "batch/job.h"
#include "batch/name_pattern.h"

namespace beltrace {

enum class FrameState : uint8_t { good, missing, damaged, stale };

/// A file is good if it decodes whole and has the stamp's frame and hash.
FrameState state_of(const fs::path& file, const Stamp& expected);

struct Verdict {
  std::vector<int> missing, damaged, stale;
  std::vector<int> bad;  ///< All of those, in the order asked.
};

Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Observer& observer);

/// With no `frames`, the whole film that the pictures' stamps speak of. With no `fps`, theirs too, or else 24.
/// A missing frame is an Error.
void encode(const NamePattern& pattern, std::vector<int> frames, std::optional<double> fps, const fs::path& video,
            const Observer& observer);

}  // namespace beltrace
