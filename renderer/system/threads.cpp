#include "system/threads.h"

#include <tbb/info.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

namespace beltrace {
namespace {

std::optional<double> quota_in(const std::filesystem::path& folder) {
  double quota = 0;
  double period = 0;
  std::ifstream(folder / "cpu.max") >> quota >> period;  // "max" reads as 0.
  if (quota <= 0) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return quota / period;
}

}  // namespace

std::optional<double> cgroup_quota(const std::filesystem::path& root) {
  std::optional<double> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    const auto look = [&] {
      if (const auto quota = quota_in(folder)) least = std::min(least.value_or(*quota), *quota);
    };
    look();
    for (const auto& step : std::filesystem::path(path).relative_path()) {
      folder /= step;
      look();
    }
  }
  return least;
}

int default_threads() {
  double threads = tbb::info::default_concurrency();  // This follows the affinity mask.
  threads = std::min(threads, cgroup_quota().value_or(threads));
  for (const char* name : {"SLURM_CPUS_PER_TASK", "CUE_THREADS"}) {
    const char* value = std::getenv(name);
    const double allowed = value != nullptr ? std::strtod(value, nullptr) : 0;
    if (allowed > 0) threads = std::min(threads, allowed);
  }
  return std::max(1, static_cast<int>(std::ceil(threads)));
}

}  // namespace beltrace
