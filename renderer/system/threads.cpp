#include "system/threads.h"

#include <tbb/info.h>

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <utility>
#include <vector>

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

bool lists_cpu(const std::string& names) { return ("," + names + ",").find(",cpu,") != std::string::npos; }

/// mountinfo writes a space as \040.
std::string unescaped(std::string text) {
  for (size_t at = text.find('\\'); at != std::string::npos && at + 3 < text.size(); at = text.find('\\', at + 1))
    text.replace(at, 4, 1, static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  return text;
}

/// A folder that shows the group `top`, and those within it.
struct Mount {
  std::filesystem::path top, folder;
};

/// Those of the hierarchy that has the CPU controller under version 1, or else of version 2's.
std::vector<Mount> mounts_of(const std::filesystem::path& root, bool version_1) {
  std::vector<Mount> mounts;
  std::ifstream lines(root / "proc/self/mountinfo");
  for (std::string line; std::getline(lines, line);) {
    std::string skipped;
    std::string top;
    std::string folder;
    std::string type;
    std::string options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> folder;
    std::istringstream(line.substr(line.find(" - ") + 1)) >> skipped >> type >> skipped >> options;
    if (version_1 ? type == "cgroup" && lists_cpu(options) : type == "cgroup2")
      mounts.push_back({unescaped(top), root / std::filesystem::path(unescaped(folder)).relative_path()});
  }
  return mounts;
}

}  // namespace

std::optional<double> cgroup_quota(const std::filesystem::path& root) {
  std::optional<double> least;
  const auto look = [&](const std::filesystem::path& folder) {
    if (const auto quota = quota_in(folder)) least = std::min(least.value_or(*quota), *quota);
  };
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (!controllers.empty() && !lists_cpu(controllers)) continue;
    std::vector<Mount> mounts = mounts_of(root, !controllers.empty());
    if (mounts.empty()) mounts.push_back({"/", root / "sys/fs/cgroup" / controllers});
    for (auto [top, folder] : mounts) {
      const std::filesystem::path within = std::filesystem::path(path).lexically_relative(top);
      if (within.empty() || *within.begin() == "..") continue;
      look(folder);
      for (const auto& step : within) look(folder /= step);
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

struct Threads::Arena {
  explicit Arena(int count) : arena(count) {
    // TBB would otherwise hold it to the number of cores, and say so on standard error.
    if (count > tbb::info::default_concurrency()) room.emplace(tbb::global_control::max_allowed_parallelism, count);
  }

  std::optional<tbb::global_control> room;
  tbb::task_arena arena;
};

Threads::Threads() { set_count(0); }
Threads::~Threads() = default;

void Threads::set_count(int count) {
  const int wanted = count > 0 ? count : default_threads();
  if (std::exchange(count_, wanted) != wanted) arena_ = std::make_unique<Arena>(wanted);
}

void Threads::run(const std::function<void()>& work) const { arena_->arena.execute(work); }

void in_parallel(size_t count, const std::function<void(size_t)>& work) {
  tbb::parallel_for(size_t{0}, count, work);
}

}  // namespace beltrace
