#include "cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

namespace beltrace {
namespace {

/// A full or closed log must not stop a render.
void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

std::string clock_time(double seconds) {
  const long s = std::lround(seconds);
  return s >= 3600 ? fmt::format("{}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60)
                   : fmt::format("{}:{:02}", s / 60, s % 60);
}

}  // namespace

Console::Console(const std::string& style, bool quiet)
    : style_(style != "auto"              ? style
             : isatty(STDERR_FILENO) != 0 ? "bar"
                                          : "plain"),
      quiet_(quiet) {}

Progress Console::progress() {
  return {[this](double share) { show_progress(share); },
          [this](const std::string& message) { print("warning", message); }, [] { return caught_signal() != 0; }};
}

void Console::clear_bar() {
  if (std::exchange(bar_shows_, false)) put("\r\033[K");
}

void Console::print(const std::string& event, const std::string& message) {
  clear_bar();
  put((style_ == "json" ? message_json(event, message) : message) + "\n");
}

void Console::say(const std::string& message) {
  if (!quiet_) print("message", message);
}

void Console::frame_done(const FrameResult& result) {
  if (!quiet_ && style_ == "json") put(frame_json(result) + "\n");
}

void Console::show_progress(double share) {
  if (quiet_) return;
  const int percent = static_cast<int>(100 * share);
  const double left = share > 0 ? seconds() * (1 - share) / share : 0;
  if (style_ != "bar") {
    // The last line is never left out, so none comes in the second before it is expected.
    const bool is_due = (seconds() - max(drawn_at_, 0) >= 1 && (left >= 1 || share == 0)) || percent == 100;
    if ((style_ == "plain" && !is_due) || std::exchange(percent_, percent) == percent) return;
    drawn_at_ = seconds();
    put((style_ == "json" ? progress_json(percent, left) : fmt::format("Progress: {}%", percent)) + "\n");
  } else if (seconds() - drawn_at_ >= 0.1) {
    constexpr int width = 30;
    drawn_at_ = seconds();
    bar_shows_ = true;
    put(fmt::format("\r[{:<{}}] {:3}%  {}\033[K", std::string(static_cast<size_t>(share * width), '='), width,
                    percent, share > 0 ? clock_time(left) + " left" : ""));
  }
}

}  // namespace beltrace
