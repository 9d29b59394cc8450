// What the program's commands do, for other programs.
#include <fmt/format.h>

#include "api/state.h"
#include "batch/commands.h"
#include "batch/frame_list.h"
#include "image/video.h"

namespace beltrace {
namespace {

void require_within(std::string_view name, double value, double low, double high) {
  if (!(value >= low && value <= high))
    throw InputError(
        fmt::format("{} is {:g}, which is out of range; give from {:g} to {:g}", name, value, low, high));
}

void require_frames(std::span<const int> frames) {
  if (frames.empty()) throw InputError("there are no frames; name at least one");
}

}  // namespace

void Scene::check(std::span<const int> frames, const OnProgress& progress) {
  state_->prepared({}).check(frames, state_->progress(progress));
  state_->job.timeline.soundtrack(true);
}

std::string Scene::inspect(int frame) { return inspection_json(state_->job.timeline, frame); }

std::vector<fs::path> Scene::render_files(const fs::path& output, std::span<const int> frames,
                                          const RenderOptions& options, bool skip_existing) {
  require_frames(frames);
  const bool is_video = is_video_name(output);
  Job& job = state_->prepared(options);
  const NamePattern pattern = pictures_of(output, job.options);
  const Progress progress = state_->progress(options.progress);
  const Soundtrack soundtrack = state_->job.timeline.soundtrack(is_video);
  if (is_video) job.require_no_input(output);
  render_sequence(job, frames, pattern, {.skip_existing = skip_existing || is_video}, progress);
  if (is_video) encode(pattern, {{frames.begin(), frames.end()}, fps(), soundtrack}, output, progress);
  std::vector<fs::path> files;
  for (const int frame : frames) files.push_back(pattern.for_frame(frame));
  return files;
}

std::vector<int> Scene::verify(const fs::path& output, std::span<const int> frames, const RenderOptions& options) {
  Job& job = state_->prepared(options);
  return beltrace::verify(job, frames, pictures_of(output, job.options), state_->progress(options.progress)).bad;
}

void Scene::sheet(const fs::path& output, std::span<const int> frames, const SheetStyle& style,
                  const RenderOptions& options) {
  require_frames(frames);
  if (options.crop) throw InputError("a sheet's panels cannot be cropped; change the camera");
  require_within("columns", style.columns, 0, 1000);
  for (const auto& [name, value, least] : {std::tuple{"width", style.width, 0},
                                           {"dpi", style.dpi, 0},
                                           {"gap", style.gap, 0},
                                           {"text_size", style.text_size, 1}})
    require_within(name, value, least, 1e4);
  const SheetOptions sheet{{style.width, style.dpi, style.columns, style.gap, style.text_size, style.letters},
                           style.sweep,
                           style.captions,
                           style.math,
                           style.mixed,
                           style.fixed_camera};
  // A sweep changes the scene that it is given.
  State copy(Timeline(state_->job.timeline.document().root, state_->job.timeline.cache()));
  render_sheet(copy.prepared(options), frames, output, sheet, state_->progress(options.progress));
}

void Scene::export_meshes(const fs::path& output, std::span<const int> frames, std::optional<double> tolerance,
                          const OnProgress& progress) {
  require_frames(frames);
  if (tolerance) require_within("tolerance", *tolerance, 1e-6, 0.1);
  beltrace::export_meshes(state_->prepared({}), frames, NamePattern(output), tolerance, state_->progress(progress));
}

std::vector<int> frames_in(const std::string& list) { return parse_frames(list); }

std::vector<std::string> encode_video(const fs::path& pictures, const fs::path& video, std::span<const int> frames,
                                      std::optional<double> fps, const OnProgress& progress) {
  if (fps) require_within("fps", *fps, 0.001, 1000);
  std::vector<std::string> warnings;
  Progress noting = progress_of(progress);
  noting.on_warning = [&](const std::string& message) { warnings.push_back(message); };
  encode(NamePattern(pictures), {{frames.begin(), frames.end()}, fps}, video, noting);
  return warnings;
}

}  // namespace beltrace
