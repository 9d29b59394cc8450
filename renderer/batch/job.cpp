#include "batch/job.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltrace/version.h"
#include "document/writing.h"
#include "scene/types/sections.h"
#include "system/fingerprint.h"
#include "system/name_pattern.h"
#include "system/threads.h"

namespace beltrace {
namespace {

std::string contents_digest(const Assets& assets, const fs::path& path, int frames) {
  std::string all;
  for (const fs::path& named : files_named(path, frames)) {
    std::multiset<std::string> digests;  // Without the names, which a snapshot changes.
    for (const fs::path& file : assets.files_behind(named)) digests.insert(assets.digest_of(file));
    for (const std::string& one : digests) all += one;
  }
  return all;
}

/// Throws InputError if the crop does not fit.
Window window_in(const RenderSettings& settings, const std::optional<Window>& wanted) {
  const Window crop = wanted.value_or(Window{0, 0, settings.width, settings.height});
  if (std::min(crop.x, crop.y) < 0 || std::min(crop.width, crop.height) < 1 ||
      crop.width > settings.width - crop.x || crop.height > settings.height - crop.y) {
    throw InputError(
        fmt::format("--crop {},{},{},{} is not within the {}x{} picture; give X,Y,W,H from its top left", crop.x,
                    crop.y, crop.width, crop.height, settings.width, settings.height));
  }
  return crop;
}

}  // namespace

Job::Job(Timeline timeline, JobOptions options, int threads)
    : timeline(std::move(timeline)), options(std::move(options)) {
  set_threads(threads);
}

void Job::set_threads(int threads) {
  threads_.set_count(threads);
  timeline.cache()->threads.set_count(threads_.count());
}

void Job::check(std::span<const int> frames, const Progress& progress) {
  hashes_.clear();
  inputs_.reset();
  window_in(timeline.check(frames, options.overrides, progress).render, options.crop);
  for (const std::string& warning : timeline.take_warnings()) progress.warn(warning);
}

// Frames on users' disks hold digests of this very text, so its spelling must never change.
const std::vector<std::string>& Job::hashes() {
  if (!hashes_.empty()) return hashes_;
  const auto& [size, dpi, samples, draft, denoise, for_export, for_sheet] = options.overrides;
  const Window crop = options.crop.value_or(Window());
  const std::string job = fmt::format(" {}x{} {} {} {} {},{},{},{} {} {}\n", size ? size->x : 0, size ? size->y : 0,
                                      dpi.value_or(0), samples.value_or(0), draft, crop.x, crop.y, crop.width,
                                      crop.height, static_cast<int>(options.tracer), options.simd) +
                          (denoise ? fmt::format("denoise {}\n", *denoise) : "") +
                          text_to_hash(*without_soundtrack(*timeline.document().root), [&](const fs::path& path) {
                            return contents_digest(timeline.assets(), path, timeline.frame_count());
                          });
  for (int revision = 1; revision <= pixel_revision; ++revision)
    hashes_.push_back(digest(std::to_string(revision) + job));
  return hashes_;
}

Stamp Job::stamp(int frame) {
  return {version(), frame, timeline.frame_count(), timeline.fps(), hashes().back(), options.overrides.draft};
}

bool Job::had_hash(std::string_view hash) {
  return hash != hashes().back() && std::ranges::count(hashes(), hash) > 0;
}

void Job::require_no_input(const fs::path& output) {
  std::error_code error;
  if (!fs::exists(output, error)) return;
  if (!inputs_) {
    inputs_ = timeline.assets().files();
    inputs_->insert(timeline.document().files.begin(), timeline.document().files.end());
    for (const fs::path& file : timeline.soundtrack().files) inputs_->insert(file);
  }
  if (std::ranges::any_of(*inputs_, [&](const fs::path& input) { return fs::equivalent(input, output, error); }))
    throw InputError(output.string() +
                     " is one of the scene's own files, and would be replaced; give the output another name");
}

Frame Job::build(int frame, Stage stage) {
  return build_frame(timeline, frame, options.overrides, simd(), options.tracer, stage);
}

Film Job::blank_film(const Frame& frame) const {
  return {frame.settings.render, window_in(frame.settings.render, options.crop)};
}

void Job::share_out(size_t count, const std::function<void(size_t)>& work) const {
  threads_.run([&] { in_parallel(count, work); });
}

RayCounts Job::expose(const Frame& frame, Film& film, const Progress& progress) const {
  RayCounts counts;
  threads_.run([&] { counts = beltrace::expose(frame.shots, film, progress); });
  return counts;
}

}  // namespace beltrace
