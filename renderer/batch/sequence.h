#pragma once

#include "batch/job.h"
#include "batch/name_pattern.h"

namespace beltrace {

struct FrameResult {
  int frame = 0;
  fs::path file;
  bool skipped = false;
  bool resumed = false;
  Window window{};
  RayCounts counts{};
  double seconds = 0;  ///< Of tracing and shading.
};

struct SequenceOptions {
  bool skip_existing = false;
  double checkpoint_seconds = 60;
  std::function<void(const FrameResult&)> on_frame{};  ///< Called once its file is in place.
};

/// The output itself, or for a video the frames that it is made of.
NamePattern pictures_of(const fs::path& output);

/// Checks everything, then renders the frames to files. While one frame renders, the one before is written and the
/// next is built. If it is stopped, it saves a checkpoint and throws Cancelled.
void render_sequence(Job& job, std::span<const int> frames, const NamePattern& pattern,
                     const SequenceOptions& options, const Progress& progress);

}  // namespace beltrace
