// What the commands do, for the program and the library alike. Each is in the file of its name.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "batch/job.h"
#include "image/page.h"
#include "scene/timeline.h"
#include "system/files.h"
#include "system/name_pattern.h"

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
NamePattern pictures_of(const fs::path& output, const JobOptions& options);

/// Those whose files are there, and are no drafts.
std::vector<int> finished_frames(Job& job, std::span<const int> frames, const NamePattern& pattern);

/// Throws InputError unless each frame has a name of its own, which is no input's; or if a draft would replace
/// a finished frame. The job must have been checked.
void require_room(Job& job, std::span<const int> frames, const NamePattern& pattern);

/// Checks everything, then renders the frames to files. While one frame renders, the one before is written and the
/// next is built. If it is stopped, it saves a checkpoint and throws Cancelled.
void render_sequence(Job& job, std::span<const int> frames, const NamePattern& pattern,
                     const SequenceOptions& options, const Progress& progress);

struct Verdict {
  std::vector<int> missing, damaged, stale;
  std::vector<int> bad;  ///< All of those, in the order asked.
};

/// A frame is good if it decodes whole and has the job's stamp. If some are stale only because the renderer has
/// changed, a warning says so. The job must have been checked.
Verdict judge_frames(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress);

/// Checks the job and the pattern, and then judges the frames.
Verdict verify(Job& job, std::span<const int> frames, const NamePattern& pattern, const Progress& progress);

// From numbered frames to a video.
struct MovieOptions {
  std::vector<int> frames{};               ///< If none, the whole film that the pictures' stamps speak of.
  std::optional<double> fps{};             ///< If none, theirs too, or else 24.
  std::optional<Soundtrack> soundtrack{};  ///< If none, what their render noted beside them.
};

/// A missing frame is an Error. Those that are left over from a longer film are left out, or refused if they are
/// asked for. Any other mixture gets a warning.
void encode(const NamePattern& pattern, MovieOptions options, const fs::path& video, const Progress& progress);

struct SheetOptions {
  /// A width of 0 is the scene's physical width, or else 170mm; 0 columns are chosen to suit.
  SheetLayout layout{};
  std::string sweep{};  ///< "PATH=A,B,C": each frame is shown for each value.
  /// One for all panels, or one for each. {frame}, {time} and {value} are filled in.
  std::vector<std::string> captions{};
  bool math = false;
  bool mixed = false;
  /// Otherwise what the scene leaves open of its camera is chosen for each panel, at one scale.
  bool fixed_camera = false;
};

void render_sheet(Job& job, std::span<const int> frames, const fs::path& output, SheetOptions options,
                  const Progress& progress);

/// Writes each frame's objects as coloured meshes in world space. `tolerance` is a share of each body's radius.
/// Without one, parametric surfaces follow the scene's `mesh_tolerance`, and the rest 0.001.
void export_meshes(Job& job, std::span<const int> frames, const NamePattern& pattern,
                   std::optional<double> tolerance, const Progress& progress);

/// Where a frame's objects and its camera are, as one line of JSON.
std::string inspection_json(Timeline& timeline, int frame);

/// Loads the scene and calls `use`, and again whenever it or a file that it names changes. A mistake in the scene
/// is a warning. It ends only by throwing, as it does when a stop is wanted.
[[noreturn]] void watch(const fs::path& scene, std::span<const std::string> settings, const JobOptions& options,
                        int threads, const Progress& progress, const std::function<void(Job&)>& use);

/// The scenes in scenes/ that need no other file, by name. The build generates this.
const std::map<std::string, std::string_view>& example_scenes();

/// Writes an example as NAME.yaml, and returns that path. Throws InputError rather than overwrite a file.
fs::path write_starter(fs::path name, const std::string& example);

}  // namespace beltrace
