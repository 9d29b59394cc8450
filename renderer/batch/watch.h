#pragma once

#include "batch/job.h"

namespace beltrace {

/// Loads the scene and calls `use`, and again whenever it or a file that it names changes. A mistake in the scene
/// is a warning. It ends only by throwing, as it does when a stop is wanted.
[[noreturn]] void watch(const fs::path& scene, std::span<const std::string> settings, const JobOptions& options,
                        int threads, const Progress& progress, const std::function<void(Job&)>& use);

}  // namespace beltrace
