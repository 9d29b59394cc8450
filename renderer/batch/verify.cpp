#include "batch/verify.h"

#include <fmt/core.h>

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

}  // namespace

FrameState state_of(const fs::path& file, const Stamp& expected) {
  if (std::error_code error; !fs::exists(file, error)) return FrameState::missing;
  try {
    const auto stamp = stamp_of(file);
    return stamp && stamp->frame == expected.frame && stamp->hash == expected.hash ? FrameState::good
                                                                                   : FrameState::stale;
  } catch (const Error&) {
    return FrameState::damaged;
  }
}

Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Observer& observer) {
  require_image_name(pattern.text());
  pattern.require_room_for(frames.size());
  job.check({}, observer);
  Verdict verdict;
  for (const int frame : frames) {
    observer.poll();
    const FrameState state = state_of(pattern.for_frame(frame), job.stamp(frame));
    if (state == FrameState::good) continue;
    (state == FrameState::missing   ? verdict.missing
     : state == FrameState::damaged ? verdict.damaged
                                    : verdict.stale)
        .push_back(frame);
    verdict.bad.push_back(frame);
  }
  return verdict;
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
