#pragma once

#include <functional>
#include <string>

#include "beltrace/error.h"

namespace beltrace {

/// How long work tells its caller how it is going, and learns whether to stop. Any of the three may be empty.
struct Progress {
  std::function<void(double)> on_share{};  ///< With the share of the work that is done.
  std::function<void(const std::string&)> on_warning{};
  std::function<bool()> wants_stop{};

  void report(double share) const {
    if (on_share) on_share(share);
  }
  void warn(const std::string& message) const {
    if (on_warning) on_warning(message);
  }
  bool is_stopping() const { return wants_stop && wants_stop(); }

  /// Throws Cancelled if a stop is wanted.
  void poll() const {
    if (is_stopping()) throw Cancelled();
  }

  /// Polls now and then, cheaply enough for an inner loop.
  void poll_seldom() const {
    thread_local unsigned calls = 0;
    if (++calls % 4096 == 0) poll();
  }

  /// A copy whose shares go to `other`.
  Progress reporting_to(std::function<void(double)> other) const {
    return {std::move(other), on_warning, wants_stop};
  }
};

}  // namespace beltrace
