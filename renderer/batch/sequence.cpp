#include "batch/commands.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <future>

#include "batch/frame_list.h"
#include "batch/sidecars.h"
#include "batch/surprises.h"
#include "film/tile.h"
#include "image/page.h"
#include "image/video.h"

namespace beltrace {
namespace {

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

class Sequence {
 public:
  Sequence(Job& job, const NamePattern& pattern, const SequenceOptions& options, const Progress& progress)
      : job_(job), pattern_(pattern), options_(options), progress_(progress) {}

  void run(std::span<const int> frames) {
    const std::vector<int> wanted = skip_finished(frames);
    count_ = static_cast<double>(wanted.size());
    std::future<Frame> next;
    const auto start_building = [&](size_t i) {
      if (i < wanted.size())
        next = std::async(std::launch::async, [this, frame = wanted[i]] { return job_.build(frame); });
    };
    start_building(0);
    for (size_t i = 0; i < wanted.size(); ++i, ++done_) {
      const Frame frame = next.get();
      const Stamp stamp = job_.stamp(wanted[i]);
      start_building(i + 1);
      render(frame, stamp);
    }
    finish_writing();
    progress_.report(1);
  }

 private:
  std::vector<int> skip_finished(std::span<const int> frames) const {
    if (!options_.skip_existing) return {frames.begin(), frames.end()};
    std::vector<int> wanted = judge_frames(job_, frames, pattern_, progress_).bad;
    auto next_wanted = wanted.begin();
    for (const int frame : frames) {
      if (next_wanted != wanted.end() && *next_wanted == frame) {
        ++next_wanted;
        continue;
      }
      remove_checkpoint(pattern_.for_frame(frame));
      if (options_.on_frame) options_.on_frame({frame, pattern_.for_frame(frame), true});
    }
    return wanted;
  }

  static void remove_checkpoint(const fs::path& file) {
    std::error_code ignored;
    fs::remove(checkpoint_path(file), ignored);
  }

  bool resume(const fs::path& checkpoint, const Stamp& stamp, Film& film) const {
    if (std::error_code error; !fs::exists(checkpoint, error)) return false;
    try {
      const std::string bytes = read_file(checkpoint);
      if (restore_checkpoint(bytes, stamp, film)) return true;
      const char* why =
          job_.had_hash(hash_in_checkpoint(bytes))
              ? "it is stale because the renderer changed: an older beltrace made it, with other pixels"
              : "it is damaged, or of another render";
      progress_.warn(fmt::format("{}: warning: {}; the frame starts afresh", checkpoint.string(), why));
    } catch (const InputError&) {  // Another process has just finished the frame.
    }
    return false;
  }

  void render(const Frame& frame, const Stamp& stamp) {
    FrameResult result{stamp.frame, pattern_.for_frame(stamp.frame)};
    const fs::path checkpoint = checkpoint_path(result.file);
    Film film = job_.blank_film(frame);
    result.resumed = resume(checkpoint, stamp, film);
    result.window = film.image.window;

    const double start = now();
    double saved_at = start;
    const auto save = [&] {
      try {
        if (std::ranges::count(film.done, 1) > 0) write_file(checkpoint, save_checkpoint(film, stamp));
      } catch (const Error& failure) {  // The frame itself may yet be written, or fail for itself.
        progress_.warn(std::string("warning: no checkpoint: ") + failure.what());
      }
      saved_at = now();
    };
    try {
      result.counts = job_.expose(frame, film, progress_.reporting_to([&](double share) {
        if (writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
          finish_writing();
        progress_.report(min((done_ + share) / count_, 0.999));
        if (now() - saved_at > options_.checkpoint_seconds && share < 1) save();
      }));
    } catch (const Cancelled&) {
      save();
      finish_writing();
      throw;
    }
    result.seconds = now() - start;
    surprises_.look_at(result.frame, frame, film.image, result.counts.camera_hits > 0 || result.resumed);
    warn_of_passes(frame, result);
    start_writing(frame, stamp, std::move(film.image), result);
  }

  void warn_of_passes(const Frame& frame, const FrameResult& result) {
    if (channel_names(frame.settings.render.passes).size() > 4 && extension_of(result.file) != "exr" &&
        !std::exchange(warned_of_passes_, true)) {
      progress_.warn("warning: only EXR files hold passes; end the name in .exr to keep them");
    }
  }

  void start_writing(const Frame& frame, const Stamp& stamp, Image image, const FrameResult& result) {
    finish_writing();
    Encoding encoding = frame.settings.encoding;
    encoding.stamp = stamp;
    const double pixels_per_point = frame.settings.pixels_per_point;
    writing_ = std::async(std::launch::async, [image = std::move(image), overlay = frame.overlay, encoding, result,
                                               pixels_per_point]() mutable {
      write_frame(result.file, std::move(image), overlay, pixels_per_point, encoding);
      remove_checkpoint(result.file);
      return result;
    });
  }

  void finish_writing() {
    if (!writing_.valid()) return;
    const FrameResult result = writing_.get();
    if (options_.on_frame) options_.on_frame(result);
  }

  Job& job_;
  const NamePattern& pattern_;
  const SequenceOptions& options_;
  const Progress& progress_;
  std::future<FrameResult> writing_;
  double done_ = 0;
  double count_ = 0;
  Surprises surprises_{progress_};
  bool warned_of_passes_ = false;
};

}  // namespace

NamePattern pictures_of(const fs::path& output, const JobOptions& options) {
  return is_video_name(output) ? frames_of_video(output, options.overrides.draft) : NamePattern(output);
}

std::vector<int> finished_frames(Job& job, std::span<const int> frames, const NamePattern& pattern) {
  std::vector<int> finished;
  for (const int frame : frames) {
    const std::optional<Stamp> stamp = stamp_in(pattern.for_frame(frame));
    if (stamp && !stamp->is_draft && !job.had_hash(stamp->hash)) finished.push_back(frame);
  }
  return finished;
}

void require_room(Job& job, std::span<const int> frames, const NamePattern& pattern) {
  pattern.require_room_for(frames.size());
  for (const int frame : frames) job.require_no_input(pattern.for_frame(frame));
  if (!job.options.overrides.draft) return;
  const std::vector<int> finished = finished_frames(job, frames, pattern);
  if (finished.empty()) return;
  throw InputError(fmt::format(
      "{} {}, which a draft would replace; give the draft another name, or delete what is there",
      pattern.text().string(),
      pattern.has_token() ? "has finished frames " + format_frames(finished) : "is a finished picture"));
}

void render_sequence(Job& job, std::span<const int> frames, const NamePattern& pattern,
                     const SequenceOptions& options, const Progress& progress) {
  require_frame_name(pattern.text());
  job.check(frames, progress);
  require_room(job, frames, pattern);
  if (frames.empty()) return;
  job.simd();  // Refuses a target that this processor lacks.
  remove_abandoned(folder_of(pattern.text()));
  // A folder that cannot be written fails now, not in an hour.
  PendingFile(pattern.for_frame(frames.front())).write({});
  if (pattern.has_token()) write_cue_sheet(pattern, job.timeline.soundtrack(), job.stamp(1).hash);
  Sequence(job, pattern, options, progress).run(frames);
}

}  // namespace beltrace
