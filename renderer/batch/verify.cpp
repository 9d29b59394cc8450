#include "batch/commands.h"

#include <fmt/format.h>

#include "batch/frame_list.h"
#include "image/decode.h"
#include "image/page.h"

namespace beltrace {
namespace {

enum class FrameState : uint8_t { good, missing, damaged, stale, of_older_renderer };

FrameState state_of(Job& job, int frame, const fs::path& file) {
  if (std::error_code error; !fs::exists(file, error)) return FrameState::missing;
  std::optional<Stamp> stamp;
  try {
    stamp = extension_of(file) == "pdf" ? stamp_in_pdf(file) : read_image(file).stamp;
  } catch (const Error&) {
    return FrameState::damaged;
  }
  if (!stamp || stamp->frame != frame) return FrameState::stale;
  if (job.had_hash(stamp->hash)) return FrameState::of_older_renderer;
  return stamp->hash == job.stamp(frame).hash ? FrameState::good : FrameState::stale;
}

}  // namespace

Verdict judge_frames(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress) {
  Verdict verdict;
  std::vector<int> older;
  for (const int frame : frames) {
    progress.poll();
    const FrameState state = state_of(job, frame, pattern.for_frame(frame));
    if (state == FrameState::good) continue;
    if (state == FrameState::of_older_renderer) older.push_back(frame);
    (state == FrameState::missing   ? verdict.missing
     : state == FrameState::damaged ? verdict.damaged
                                    : verdict.stale)
        .push_back(frame);
    verdict.bad.push_back(frame);
  }
  if (!older.empty()) {
    progress.warn(fmt::format(
        "warning: frames {} are stale because the renderer changed: the scene is the same, but an older beltrace "
        "made them, with other pixels; `beltrace encode` still takes them as they are",
        format_frames(older)));
  }
  return verdict;
}

Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress) {
  require_frame_name(pattern.text());
  pattern.require_room_for(frames.size());
  job.check({}, progress);
  return judge_frames(job, frames, pattern, progress);
}

}  // namespace beltrace
