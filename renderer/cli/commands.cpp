#include "cli/arguments.h"

#include <fmt/format.h>

#include "batch/commands.h"
#include "batch/frame_list.h"
#include "cli/console.h"
#include "image/page.h"
#include "image/video.h"
#include "scene/reference.h"
#include "system/threads.h"
#include "view/viewer.h"

namespace beltrace {
namespace {

Job load(const Arguments& a) { return {Timeline::load(a.input, a.settings), a.job, a.threads}; }

std::vector<int> frames_of(const Arguments& a, const Job& job) {
  return a.frames ? parse_frames(*a.frames) : job.timeline.all_frames();
}

/// A draft that is given no name goes beside any finished pictures.
fs::path output_of(const Arguments& a, Job& job, std::span<const int> frames) {
  if (!a.output.empty()) return a.output;
  const auto named = [&](std::string_view kind) {
    return "out" /
           fs::path(a.input).stem().concat(kind).concat(frames.size() > 1 && !a.watch ? ".####.png" : ".png");
  };
  const bool is_taken =
      job.options.overrides.draft && !finished_frames(job, frames, NamePattern(named(""))).empty();
  return named(is_taken ? ".draft" : "");
}

std::string counted(size_t frames) { return fmt::format("{} frame{}", frames, frames == 1 ? "" : "s"); }

void require_own_name(const fs::path& stats, Job& job, const fs::path& output) {
  job.require_no_input(stats);
  if (anchored(stats) == anchored(output))
    throw InputError("--stats " + stats.string() + " would replace the output; give it another name");
}

int watch_command(const Arguments& a, Console& console) {
  const std::vector<int> frames = a.frames ? parse_frames(*a.frames) : std::vector{1};
  const fs::path given = a.output.empty() ? "NAME.png" : a.output;
  require_frame_name(given);
  NamePattern(given).require_room_for(frames.size());
  JobOptions options = a.job;
  options.overrides.draft = true;
  const Progress progress = console.progress().reporting_to({});
  watch(a.input, a.settings, options, a.threads, progress, [&](Job& job) {
    const fs::path output = output_of(a, job, frames);
    render_sequence(job, frames, NamePattern(output), {}, progress);
    console.say(fmt::format("Wrote {}; watching {}", output.string(), a.input));
  });
  return 0;
}

int render_command(const Arguments& a, Console& console) {
  if (a.watch) return watch_command(a, console);
  Job job = load(a);
  const std::vector<int> all = frames_of(a, job);
  const fs::path output = output_of(a, job, all);
  const bool video = is_video_name(output);
  const NamePattern pattern = pictures_of(output, a.job);
  if (video && a.chunk)
    throw InputError("a chunk is only part of a film; render to numbered pictures, and then run beltrace encode");
  if (a.chunk) pattern.require_room_for(all.size());
  const std::vector<int> frames = a.chunk ? chunk_of(all, *a.chunk) : all;

  std::vector<FrameResult> results;
  size_t kept = 0;
  SequenceOptions options = a.sequence;
  options.skip_existing = options.skip_existing || video;
  options.on_frame = [&](const FrameResult& result) {
    console.frame_done(result);
    kept += result.skipped ? 1 : 0;
    if (!a.stats.empty()) results.push_back(result);
  };
  if (video) job.timeline.soundtrack(true);  // A bad recording fails now, not once all is rendered.
  if (video || !a.stats.empty()) job.check({}, console.progress());
  if (video) job.require_no_input(output);
  if (!a.stats.empty()) require_own_name(a.stats, job, output);
  render_sequence(job, frames, pattern, options, console.progress());
  if (video) encode(pattern, {frames, job.timeline.fps(), job.timeline.soundtrack()}, output, console.progress());
  if (!a.stats.empty()) write_file(a.stats, stats_json(job, results, console.seconds()) + "\n");
  console.say(fmt::format("Rendered {}{} to {} in {:.1f} s", counted(frames.size() - kept),
                          kept > 0 ? fmt::format(" and kept {}", kept) : "",
                          (frames.size() == 1 && !video ? pattern.for_frame(frames[0]) : output).string(),
                          console.seconds()));
  return 0;
}

int view_command(const Arguments& a, Console& console) {
  const Progress progress = console.progress();
  Viewer viewer({a.input, a.settings, a.job.simd, a.threads, a.port}, progress);
  fmt::print("{}\n", viewer.address());
  std::fflush(stdout);
  console.say("Open that address in a browser. Ctrl-C ends the viewer.");
  if (!a.no_open) open_in_browser(viewer.address());
  viewer.serve(progress);
  return 0;
}

int check_command(const Arguments& a, Console& console) {
  Job job = load(a);
  const std::vector<int> frames = frames_of(a, job);
  job.check(frames, console.progress());
  job.timeline.soundtrack(true);
  console.say(fmt::format("{}: no mistakes in {}", a.input, counted(frames.size())));
  return 0;
}

int inspect_command(const Arguments& a, Console& console) {
  Job job = load(a);
  const std::vector<int> frames = frames_of(a, job);
  job.check(frames, console.progress());
  for (const int frame : frames) {
    console.progress().poll();
    fmt::print("{}\n", inspection_json(job.timeline, frame));
  }
  return 0;
}

int sheet_command(const Arguments& a, Console& console) {
  Job job = load(a);
  render_sheet(job, a.frames || a.sheet.sweep.empty() ? frames_of(a, job) : std::vector{1}, a.output, a.sheet,
               console.progress());
  console.say("Wrote " + a.output);
  return 0;
}

int export_command(const Arguments& a, Console& console) {
  Job job = load(a);
  export_meshes(job, frames_of(a, job), NamePattern(a.output), a.tolerance, console.progress());
  console.say("Wrote " + a.output);
  return 0;
}

int submit_command(const Arguments& a, Console& console) {
  Job job = load(a);
  SubmitOptions options = a.submit;
  options.program = fs::read_symlink("/proc/self/exe");
  options.threads = a.threads;
  if (is_video_name(a.output) && options.video.empty()) options.video = a.output;
  const Submission plan =
      plan_submission(job, frames_of(a, job), pictures_of(a.output, a.job), options, console.progress());
  if (a.dry_run) {
    fmt::print("{}{}{}", plan.render_script, plan.render_script.empty() ? "" : "\n", plan.finish_script);
    std::string passed;
    for (const std::string& option : options.sbatch_options) passed += " " + shell_quote(option);
    console.say("Each script would go to: sbatch" + passed);
  } else if (plan.frames.empty() && options.video.empty()) {
    console.say("Every frame is there already");
  } else {
    for (const std::string& id : submit(job, plan, options)) fmt::print("{}\n", id);
    console.say(fmt::format("Submitted {}; the logs are in {}", counted(plan.frames.size()), plan.folder.string()));
  }
  return 0;
}

int verify_command(const Arguments& a, Console& console) {
  Job job = load(a);
  const std::vector<int> frames = frames_of(a, job);
  const Verdict verdict = verify(job, frames, pictures_of(a.output, a.job), console.progress());
  for (const auto& [name, list] :
       {std::pair{"missing", &verdict.missing}, {"damaged", &verdict.damaged}, {"stale", &verdict.stale}}) {
    if (!list->empty()) console.say(fmt::format("{}: {}", name, format_frames(*list)));
  }
  if (verdict.bad.empty()) {
    console.say("Verified " + counted(frames.size()));
    return 0;
  }
  fmt::print("{}\n", format_frames(verdict.bad));
  return 1;
}

int encode_command(const Arguments& a, Console& console) {
  MovieOptions options{a.frames ? parse_frames(*a.frames) : std::vector<int>(), a.fps};
  if (!a.scene.empty()) options.soundtrack = Timeline::load(a.scene).soundtrack(true);
  if (a.silent) options.soundtrack = Soundtrack();
  encode(NamePattern(a.input), std::move(options), a.output, console.progress());
  console.say("Wrote " + a.output);
  return 0;
}

int new_command(const Arguments& a, Console& console) {
  const std::string path = write_starter(a.input, a.example).string();
  console.say(fmt::format("Wrote {}; see it with: beltrace view {}", path, shell_quote(path)));
  return 0;
}

int schema_command(const Arguments& a, Console& /*console*/) {
  fmt::print("{}", a.markdown ? scene_reference() : scene_schema());
  return 0;
}

}  // namespace

int run_command(const Arguments& arguments) {
  const std::map<std::string, int (*)(const Arguments&, Console&)> commands{
      {"render", render_command}, {"check", check_command},   {"inspect", inspect_command},
      {"sheet", sheet_command},   {"export", export_command}, {"submit", submit_command},
      {"verify", verify_command}, {"encode", encode_command}, {"new", new_command},
      {"schema", schema_command}, {"view", view_command}};
  limit_image_threads(arguments.threads > 0 ? arguments.threads : default_threads());
  ScratchFolder::remove_abandoned();
  Console console(arguments.progress, arguments.quiet);
  return commands.at(arguments.command)(arguments, console);
}

}  // namespace beltrace
