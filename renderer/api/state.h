#pragma once

#include "batch/job.h"
#include "beltrace/scene.h"

namespace beltrace {

struct Scene::State {
  explicit State(Timeline timeline) : job(std::move(timeline), {}) { job.timeline.check({}); }

  /// The job, with these options.
  Job& prepared(const RenderOptions& options);
  /// It keeps warnings, and asks `on_progress` whether to stop.
  Progress progress(const OnProgress& on_progress);

  Job job;
  std::vector<std::string> warnings;
};

/// Without the warnings.
Progress progress_of(const OnProgress& progress);

/// Throws InputError if its pixels do not match its window and channels.
void require_whole(const Image& image);

inline Vec to_vec(const Xyz& p) { return {p[0], p[1], p[2]}; }
inline Xyz to_xyz(const Vec& v) { return {v.x, v.y, v.z}; }

}  // namespace beltrace
