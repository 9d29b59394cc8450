#pragma once

#include "batch/job.h"

namespace beltrace {

/// Loads the scene and calls `use`, and again whenever it or a file that it names changes. A mistake in the scene
/// is a warning. It ends only by throwing, as it does when the observer asks for a stop.
[[noreturn]] void watch(const fs::path& scene, std::span<const std::string> settings, const JobOptions& options,
                        int threads, const Observer& observer, const std::function<void(Job&)>& use);

}  // namespace beltrace
