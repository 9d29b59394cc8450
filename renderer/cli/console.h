#pragma once

#include <chrono>
#include <string>

#include "batch/sequence.h"

namespace beltrace {

/// Progress and messages, on standard error.
class Console {
 public:
  /// `style` is bar, plain, json, or auto: a bar on a terminal and plain elsewhere. Warnings show even when quiet.
  Console(const std::string& style, bool quiet);
  ~Console() { clear_bar(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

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

}  // namespace beltrace
