#include "batch/verify.h"

#include <fmt/format.h>

#include <algorithm>

#include "batch/frame_list.h"
#include "image/decode.h"
#include "image/video.h"

namespace beltrace {
namespace {

std::optional<Stamp> stamp_of(const fs::path& file) {
  try {
    return read_image(file).stamp;
  } catch (const InputError& damage) {
    throw Error(damage.what());
  }
}

enum class FrameState : uint8_t { good, missing, damaged, stale, of_older_renderer };

FrameState state_of(Job& job, int frame, const fs::path& file) {
  if (std::error_code error; !fs::exists(file, error)) return FrameState::missing;
  std::optional<Stamp> stamp;
  try {
    stamp = stamp_of(file);
  } catch (const Error&) {
    return FrameState::damaged;
  }
  if (!stamp || stamp->frame != frame) return FrameState::stale;
  if (job.had_hash(stamp->hash)) return FrameState::of_older_renderer;
  return stamp->hash == job.stamp(frame).hash ? FrameState::good : FrameState::stale;
}

}  // namespace

Verdict judge_frames(Job& job, std::span<const int> frames, const NamePattern& pattern, const Observer& observer) {
  Verdict verdict;
  std::vector<int> older;
  for (const int frame : frames) {
    observer.poll();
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
    observer.warn(fmt::format(
        "warning: frames {} are stale because the renderer changed: the scene is the same, but an older beltrace "
        "made them, with other pixels; `beltrace encode` still takes them as they are",
        format_frames(older)));
  }
  return verdict;
}

Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Observer& observer) {
  require_image_name(pattern.text());
  pattern.require_room_for(frames.size());
  job.check({}, observer);
  return judge_frames(job, frames, pattern, observer);
}

void encode(const NamePattern& pattern, std::vector<int> frames, std::optional<double> fps, const fs::path& video,
            const Observer& observer) {
  require_video_name(video);
  if (!pattern.has_token())
    throw InputError(pattern.text().string() +
                     " has no frame number in it; name the frames, as in frames/####.png");
  const std::vector<int> existing = pattern.existing();
  if (existing.empty()) throw Error("no file matches " + pattern.text().string() + "; render the frames first");
  const bool first_exists = !frames.empty() && std::ranges::binary_search(existing, frames.front());
  const std::optional<Stamp> stamp = stamp_of(pattern.for_frame(first_exists ? frames.front() : existing.front()));
  if (frames.empty()) {
    const long first = stamp ? std::min(existing.front(), 1) : existing.front();
    const long last = stamp ? std::max(existing.back(), stamp->frame_count) : existing.back();
    frames = parse_frames(fmt::format("{}-{}", first, last));
  }

  std::vector<fs::path> files;
  std::vector<int> gaps;
  for (const int frame : frames) {
    files.push_back(pattern.for_frame(frame));
    if (!std::ranges::binary_search(existing, frame)) gaps.push_back(frame);
  }
  if (!gaps.empty()) {
    throw Error(fmt::format("{} lacks frames {}; render them, or choose others with --frames",
                            pattern.text().string(), format_frames(gaps)));
  }
  write_video(video, files, fps.value_or(stamp ? stamp->fps : 24), observer.stop);
}

}  // namespace beltrace
