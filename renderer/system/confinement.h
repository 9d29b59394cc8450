#pragma once

#include <functional>
#include <vector>

#include "system/files.h"

namespace beltrace {

/// Whether this kernel has Landlock, as most have since Linux 5.13.
bool can_confine();

/// Calls `start` on a thread that can read only what is at or under `readable`, and write only in `writable`. So
/// can any program that it starts. Without Landlock there are no such limits.
void confined(const std::vector<fs::path>& readable, const fs::path& writable, const std::function<void()>& start);

}  // namespace beltrace
