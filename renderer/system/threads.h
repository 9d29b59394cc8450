#pragma once

#include <filesystem>
#include <optional>

namespace beltrace {

/// The least of what the affinity mask, the cgroup's quota, SLURM_CPUS_PER_TASK and CUE_THREADS allow.
int default_threads();

/// The tightest CPU quota of the process's cgroups and their ancestors, in cores, under version 1 or 2.
/// `root` is where /proc and /sys are.
std::optional<double> cgroup_quota(const std::filesystem::path& root = "/");

}  // namespace beltrace
