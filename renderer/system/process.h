#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beltrace/error.h"
#include "system/files.h"
#include "system/idioms.h"
#include "system/progress.h"

namespace beltrace {

/// Another program, started without a shell, so that its arguments stay text. It is killed if it is not waited for.
class Process : Pinned {
 public:
  /// In place of what it would inherit.
  struct Surroundings {
    std::string folder;
    std::vector<std::string> variables;  ///< Each is NAME=VALUE.
    size_t largest_file;                 ///< That it may write, in bytes.
    size_t processor_seconds;
  };

  /// It has used up its processor time.
  struct Overran : Error {
    using Error::Error;
  };

  /// Looks for `arguments[0]` on the PATH. Throws Error if it does not start.
  explicit Process(std::vector<std::string> arguments, Progress progress = {},
                   std::optional<Surroundings> surroundings = {});
  ~Process();

  /// To its standard input.
  void write(std::string_view bytes);
  /// Ends its input, waits, and returns its standard output. Throws Error, with its messages, unless it succeeds.
  std::string finish();

 private:
  std::string name_;
  Progress progress_;
  int id_ = -1;
  int input_ = -1;
  int output_ = -1;
  int errors_ = -1;
};

/// Whether this kernel has Landlock, as most have since Linux 5.13.
bool can_confine();

/// Calls `start` on a thread that can read only what is at or under `readable`, and write only in `writable`. So
/// can any program that it starts. Without Landlock there are no such limits.
void confined(const std::vector<fs::path>& readable, const fs::path& writable, const std::function<void()>& start);

}  // namespace beltrace
