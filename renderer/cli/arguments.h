#pragma once

#include <optional>
#include <string>
#include <vector>

#include "batch/commands.h"
#include "batch/slurm.h"

namespace beltrace {

struct Arguments {
  std::string command;
  std::string input;
  std::string output;
  std::optional<std::string> frames;
  std::optional<std::string> chunk;
  std::vector<std::string> settings;
  JobOptions job;
  int threads = 0;
  std::string progress = "auto";
  bool quiet = false;

  SequenceOptions sequence;
  std::string stats;
  bool watch = false;
  SheetOptions sheet{{.dpi = 0, .columns = 0}};
  SubmitOptions submit;
  bool dry_run = false;
  std::optional<double> tolerance;
  std::optional<double> fps;
  std::string scene;  ///< For its soundtrack.
  bool silent = false;
  std::string example = "starter";
  bool markdown = false;
  int port = 0;
  bool no_open = false;
};

/// Empty if it has printed the help or the version. Throws InputError.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

/// Returns the exit status, or throws.
int run_command(const Arguments& arguments);

}  // namespace beltrace
