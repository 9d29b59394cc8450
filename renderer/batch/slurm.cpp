#include "batch/slurm.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "batch/commands.h"
#include "batch/frame_list.h"
#include "batch/sidecars.h"
#include "document/writing.h"
#include "image/video.h"
#include "system/files.h"
#include "system/fingerprint.h"
#include "system/process.h"

namespace beltrace {
namespace {

/// Slurm's array indices stop here unless a site says otherwise.
constexpr size_t most_tasks = 1000;

std::string flags_for(const JobOptions& options) {
  const Overrides& overrides = options.overrides;
  std::string flags;
  if (overrides.size) flags += fmt::format(" --size {}x{}", overrides.size->x, overrides.size->y);
  if (overrides.samples) flags += fmt::format(" --samples {}", *overrides.samples);
  if (overrides.draft) flags += " --draft";
  if (overrides.denoise) flags += *overrides.denoise ? " --denoise" : " --no-denoise";
  if (const auto& c = options.crop) flags += fmt::format(" --crop {},{},{},{}", c->x, c->y, c->width, c->height);
  if (options.tracer == Tracer::paper) flags += " --tracer paper";
  if (options.simd != "auto") flags += " --simd " + shell_quote(options.simd);
  return flags;
}

/// The scene as one file with its settings applied, and its assets under their own absolute paths, so that those
/// that name each other still do.
void take_snapshot(Job& job, const fs::path& folder) {
  std::map<fs::path, fs::path> originals;
  const auto copy = [&](const fs::path& file) {
    // Not made normal, since the folder before a .. must be there too.
    fs::path place = "files" / file.relative_path();
    const auto [entry, added] = originals.try_emplace(place.lexically_normal(), file);
    if (std::error_code error; *entry->first.begin() != "files" || !fs::equivalent(entry->second, file, error))
      throw InputError(file.string() +
                       " goes back out of a linked folder, so it cannot be copied; name it directly");
    PendingFile duplicate(folder / place);
    FileReader original(file);
    std::string chunk(size_t{1} << 20U, 0);
    while (const size_t count = original.read(chunk)) duplicate.write({chunk.data(), count});
    duplicate.commit();
  };
  const auto copy_all = [&](const fs::path& path) {
    for (const fs::path& one : files_named(path, job.timeline.frame_count()))
      std::ranges::for_each(job.timeline.assets().files_behind(one), copy);
    return ("files" / anchored(path).relative_path()).string();
  };
  const std::string scene = json_text(*job.timeline.document().root, copy_all, arrays_into(folder, "arrays"));
  if (!originals.empty()) write_file(folder / "files" / root_marker, "");
  write_file(folder / "scene.json", scene);
}

/// Slurm expands any % in a log's path, even in its folder, so the script opens its own log.
std::string logging(const SubmitOptions& options, const fs::path& folder, std::string_view name) {
  const auto names_a_log = [](const std::string& option) {
    return option.starts_with("--output") || option.starts_with("-o");
  };
  if (std::ranges::any_of(options.sbatch_options, names_a_log)) return "#SBATCH --open-mode=append\n";
  return fmt::format("#SBATCH --output=/dev/null\nexec >>{}/\"{}.log\" 2>&1\n", shell_quote(folder.string()), name);
}

struct Queued {
  std::string id;
  std::string cluster;  ///< If sbatch chose among several.
};

/// From the last line that is ID or ID;CLUSTER. A site's sbatch may print more.
Queued queued_in(const std::string& reply) {
  Queued job;
  std::istringstream lines(reply);
  for (std::string line; std::getline(lines, line);) {
    line.erase(line.find_last_not_of(" \r") + 1);
    const std::string id = line.substr(0, line.find(';'));
    if (!id.empty() && std::ranges::all_of(id, is_digit))
      job = {id, line.substr(std::min(id.size() + 1, line.size()))};
  }
  if (job.id.empty()) throw Error("sbatch gave no job id: " + reply);
  return job;
}

Queued sbatch(const SubmitOptions& options, const std::string& script, const Queued& after) {
  std::vector<std::string> arguments{"sbatch", "--parsable"};
  arguments.insert(arguments.end(), options.sbatch_options.begin(), options.sbatch_options.end());
  if (!after.id.empty()) arguments.push_back("--dependency=afterany:" + after.id);
  if (!after.cluster.empty()) arguments.push_back("--clusters=" + after.cluster);  // The last of these counts.
  Process process(arguments);
  process.write(script);
  return queued_in(process.finish());
}

}  // namespace

std::string shell_quote(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

Submission plan_submission(Job& job, std::span<const int> frames, const NamePattern& pattern,
                           const SubmitOptions& options, const Progress& progress) {
  if (!options.video.empty()) require_video_name(options.video);
  if (!options.video.empty() && !pattern.has_token())
    throw InputError("a video needs numbered frames; put #### in the name after -o");
  for (const std::string& option : options.sbatch_options) {
    if (option.starts_with("--array") || option.starts_with("-a") || option.starts_with("--wrap")) {
      throw InputError("sbatch option " + quote(option) +
                       ": submit makes the array itself; use --chunk-size and --max-running");
    }
  }
  job.check(frames, progress);
  require_room(job, frames, pattern);
  if (!options.video.empty()) job.require_no_input(options.video);
  const fs::path output = fs::absolute(pattern.text());
  // Two jobs that differ only in their sound share frames, but must not share a snapshot.
  const Soundtrack soundtrack = job.timeline.soundtrack(!options.video.empty());
  const std::string hash = job.stamp(1).hash;
  Submission plan{verify(job, frames, pattern, progress).bad,
                  output.parent_path() / "beltrace-jobs" /
                      (soundtrack.empty() ? hash : digest(cue_sheet_text(soundtrack, hash))).substr(0, 16),
                  {},
                  {}};

  // No text of the user's goes in a #SBATCH line or a comment, where quoting does not hold.
  const std::string program = shell_quote(options.program.string());
  const std::string target = shell_quote((plan.folder / "scene.json").string()) + " -o " +
                             shell_quote(output.string()) + flags_for(job.options);
  const size_t tasks = std::min((plan.frames.size() + options.chunk_size - 1) / options.chunk_size, most_tasks);
  if (tasks > 0) {
    std::string& script = plan.render_script;
    script = fmt::format("#!/bin/sh\n#SBATCH --job-name=beltrace\n#SBATCH --requeue\n#SBATCH --array=1-{}", tasks);
    script += options.max_running > 0 ? fmt::format("%{}\n", options.max_running) : "\n";
    if (options.threads > 0) script += fmt::format("#SBATCH --cpus-per-task={}\n", options.threads);
    script += logging(options, plan.folder, "render-${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID");
    script += fmt::format("exec {} render {} --frames={} --chunk \"$SLURM_ARRAY_TASK_ID/{}\" --skip-existing\n",
                          program, target, format_frames(plan.frames), tasks);
  }
  plan.finish_script = "#!/bin/sh\n#SBATCH --job-name=beltrace-finish\n#SBATCH --requeue\n" +
                       logging(options, plan.folder, "finish-$SLURM_JOB_ID") +
                       fmt::format("set -e\n{} verify {} --frames={}\n", program, target, format_frames(frames));
  if (!options.video.empty()) {
    plan.finish_script +=
        fmt::format("exec {} encode {} --frames={} -o {} --scene {}\n", program, shell_quote(output.string()),
                    format_frames(frames), shell_quote(fs::absolute(options.video).string()),
                    shell_quote((plan.folder / "scene.json").string()));
  }
  return plan;
}

std::vector<std::string> submit(Job& job, const Submission& submission, const SubmitOptions& options) {
  take_snapshot(job, submission.folder);
  std::vector<std::string> ids;
  const Queued frames = submission.render_script.empty() ? Queued() : sbatch(options, submission.render_script, {});
  if (!frames.id.empty()) ids.push_back(frames.id);
  try {
    ids.push_back(sbatch(options, submission.finish_script, frames).id);
  } catch (const Error& failure) {
    if (ids.empty()) throw;
    throw Error(fmt::format("{}\nThe frames are queued as job {}; submit again when it ends, to verify and encode",
                            failure.what(), ids.front()));
  }
  return ids;
}

}  // namespace beltrace
