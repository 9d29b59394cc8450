#pragma once

#include "batch/job.h"
#include "system/name_pattern.h"

namespace beltrace {

struct SubmitOptions {
  fs::path program;  ///< The beltrace that the nodes run.
  fs::path video{};  ///< Empty for none.
  int chunk_size = 10;
  int max_running = 0;  ///< 0 is no limit.
  int threads = 0;      ///< A task's; 0 leaves it to Slurm.
  std::vector<std::string> sbatch_options{};
};

/// All that `submit` would do. Making it changes nothing.
struct Submission {
  std::vector<int> frames;    ///< Those that are not there yet.
  fs::path folder;            ///< For the snapshot and the logs.
  std::string render_script;  ///< Empty if there is nothing to render.
  std::string finish_script;
};

Submission plan_submission(Job& job, std::span<const int> frames, const NamePattern& pattern,
                           const SubmitOptions& options, const Progress& progress);

/// Takes the snapshot and calls sbatch. Returns the ids of the array, if any, and of the job that follows it.
std::vector<std::string> submit(Job& job, const Submission& submission, const SubmitOptions& options);

/// As one word of a POSIX shell, whatever it holds.
std::string shell_quote(std::string_view text);

}  // namespace beltrace
