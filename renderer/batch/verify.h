#pragma once

#include "batch/job.h"
#include "batch/name_pattern.h"

namespace beltrace {

struct Verdict {
  std::vector<int> missing, damaged, stale;
  std::vector<int> bad;  ///< All of those, in the order asked.
};

/// A frame is good if it decodes whole and has the job's stamp. If some are stale only because the renderer has
/// changed, a warning says so. The job must have been checked.
Verdict judge_frames(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress);

/// Checks the job and the pattern, and then judges the frames.
Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress);

}  // namespace beltrace
