#pragma once

#include <chrono>
#include <string>

#include "batch/commands.h"
#include "system/idioms.h"

namespace beltrace {

/// Progress and messages, on standard error.
class Console : Pinned {
 public:
  /// `style` is bar, plain, json, or auto: a bar on a terminal and plain elsewhere. Warnings show even when quiet.
  Console(const std::string& style, bool quiet);
  ~Console() { clear_bar(); }

  Progress progress();
  void say(const std::string& message);
  void frame_done(const FrameResult& result);
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  void show_progress(double share);
  void print(const std::string& event, const std::string& message);
  void clear_bar();

  std::string style_;
  bool quiet_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int percent_ = -1;
  double drawn_at_ = -1;
  bool bar_shows_ = false;
};

// What the program says to other programs. Each is one line of JSON.
std::string message_json(const std::string& event, const std::string& message);
std::string progress_json(int percent, double seconds_left);
std::string frame_json(const FrameResult& result);
std::string stats_json(const Job& job, const std::vector<FrameResult>& frames, double seconds);

/// From now on SIGINT and SIGTERM only ask the work to stop. If the process is still there 1.7 seconds later, in
/// the middle of something that cannot be interrupted, it ends at once.
void catch_signals();

/// The signal that asked for a stop, or 0.
int caught_signal();

}  // namespace beltrace
