#include "batch/commands.h"

#include <fmt/format.h>

#include <algorithm>

#include "batch/frame_list.h"
#include "batch/sidecars.h"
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

/// In the time of a video of these frames, at `fps` in place of their own rate.
Soundtrack soundtrack_of(std::span<const int> frames, const Soundtrack& whole, double own_fps, double fps,
                         const Progress& progress) {
  Soundtrack part{whole.sounds};
  const double skipped = (frames.front() - 1.0) / own_fps;
  for (Sound& sound : part.sounds) {
    for (double* time : {&sound.start, &sound.from, &sound.to}) *time -= skipped;
  }
  size_t runs = 0;
  for (size_t first = 0, end = 0; first < frames.size(); first = end, ++runs) {
    for (end = first + 1; end < frames.size() && frames[end] == frames[end - 1] + 1;) ++end;
    const auto shown_at = [&](double time) {
      const double passed = clamp(time * own_fps - (frames[first] - 1), 0, static_cast<double>(end - first));
      return (static_cast<double>(first) + passed) / fps;
    };
    for (const auto& [text, from, to] : whole.subtitles) {
      if (shown_at(from) < shown_at(to)) part.subtitles.push_back({text, shown_at(from), shown_at(to)});
    }
  }
  if (!part.sounds.empty() && (runs > 1 || fps != own_fps))
    progress.warn(
        "warning: the sound keeps its own pace, so it is out of step with frames that skip, or have another rate");
  return part;
}

}  // namespace

void encode(const NamePattern& pattern, MovieOptions options, const fs::path& video, const Progress& progress) {
  require_video_name(video);
  std::vector<int>& frames = options.frames;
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
  const double own_fps = stamp ? stamp->fps : options.fps.value_or(24);
  const double fps = options.fps.value_or(own_fps);
  const Soundtrack whole =
      options.soundtrack ? *options.soundtrack : read_cue_sheet(pattern, stamp ? stamp->hash : "");
  if (!whole.empty() && extension_of(video) == "gif")
    progress.warn("warning: a GIF holds no sound or subtitles; make an MP4 or a WebM to keep them");
  write_video(video, files, fps, progress, soundtrack_of(frames, whole, own_fps, fps, progress));
}

}  // namespace beltrace
