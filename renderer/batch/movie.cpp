#include "batch/commands.h"

#include <fmt/format.h>

#include <algorithm>

#include "batch/frame_list.h"
#include "batch/sidecars.h"
#include "image/video.h"

namespace beltrace {
namespace {

/// Sorts out the frames that are not of the same render as the first, whose stamp this is.
void judge_mixture(const NamePattern& pattern, std::vector<int>& frames, bool are_chosen,
                   const std::optional<Stamp>& first, const Progress& progress) {
  const auto written = [&](int frame) { return fs::last_write_time(pattern.for_frame(frame)); };
  std::vector<int> left_over, others;
  for (const int frame : frames) {
    progress.poll();
    const std::optional<Stamp> stamp = stamp_in(pattern.for_frame(frame));
    if (stamp.has_value() == first.has_value() && (!stamp || (stamp->hash == first->hash && stamp->frame == frame)))
      continue;
    const bool is_past = stamp && first && frame > first->frame_count && stamp->frame_count > first->frame_count;
    (is_past && (!are_chosen || written(frame) < written(frames.front())) ? left_over : others).push_back(frame);
  }
  const std::string name = pattern.text().string();
  if (!left_over.empty()) {
    const std::string what = fmt::format("frames {} of {} are from a longer film than frame {} is",
                                         format_frames(left_over), name, frames.front());
    if (are_chosen) throw Error(what + "; leave them out, or render them again");
    progress.warn("warning: " + what + ", so they are left out");
    std::erase_if(frames, [&](int frame) { return frame >= left_over.front(); });
    std::erase_if(others, [&](int frame) { return frame >= left_over.front(); });
  }
  if (!others.empty()) {
    progress.warn(
        fmt::format("warning: frames {} of {} are not of the same scene, options and renderer as frame {}, or have "
                    "been renamed; "
                    "`beltrace verify` tells which are current",
                    format_frames(others), name, frames.front()));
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
  const std::optional<Stamp> stamp = stamp_in(pattern.for_frame(first_exists ? frames.front() : existing.front()));
  if (frames.empty()) {
    std::vector<int> found = existing;
    judge_mixture(pattern, found, false, stamp, progress);
    const long first = stamp ? std::min(found.front(), 1) : found.front();
    const long last = stamp ? std::max(found.back(), stamp->frame_count) : found.back();
    frames = parse_frames(fmt::format("{}-{}", first, last));
  } else if (std::ranges::all_of(frames, [&](int frame) { return std::ranges::binary_search(existing, frame); })) {
    judge_mixture(pattern, frames, true, stamp, progress);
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
  for (const Sound& sound : whole.sounds) {
    if (std::error_code error; fs::equivalent(sound.file, video, error))
      throw InputError(video.string() +
                       " is the film's own recording, and would be replaced; give the output another name");
  }
  if (!whole.empty() && extension_of(video) == "gif")
    progress.warn("warning: a GIF holds no sound or subtitles; make an MP4 or a WebM to keep them");
  write_video(video, files, fps, progress, soundtrack_of(frames, whole, own_fps, fps, progress));
}

}  // namespace beltrace
