#pragma once

#include <deque>

#include "system/memo.h"
#include "system/threads.h"

namespace beltrace {

/// The memo, and what keeps it warm. A scene that is loaded again may take over its forerunner's. Use it from one
/// thread at a time.
class BuildCache {
 public:
  /// Holds a reading of a shot, in place of the last one of its start or else of its other times. Over a long film,
  /// the shots that were read longest ago are let go.
  void keep_reading(size_t shot, bool is_start, Held held, size_t bytes) {
    constexpr size_t most_bytes = size_t{256} << 20U;
    std::erase_if(readings_, [&](const Reading& old) { return old.shot == shot && old.is_start == is_start; });
    readings_.push_front({shot, is_start, std::move(held), bytes});
    size_t kept = 0;
    for (size_t sum = 0; kept < readings_.size(); ++kept) {
      if ((sum += readings_[kept].bytes) > most_bytes && kept >= 2) break;  // A cross-fade needs two.
    }
    readings_.resize(kept);
  }

  Memo memo;
  Held worlds;      ///< Of the last frame that was built.
  Threads threads;  ///< Apart from those that trace, so that one frame can be built while another is rendered.

 private:
  struct Reading {
    size_t shot;
    bool is_start;
    Held held;
    size_t bytes;
  };

  std::deque<Reading> readings_;  ///< From the latest.
};

}  // namespace beltrace
