#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

namespace beltrace {

/// The least of what the affinity mask, the cgroup's quota, SLURM_CPUS_PER_TASK and CUE_THREADS allow.
int default_threads();

/// The tightest CPU quota of the process's cgroups and their ancestors, in cores, under version 1 or 2.
/// `root` is where /proc and /sys are.
std::optional<double> cgroup_quota(const std::filesystem::path& root = "/");

/// A limit on the threads that TBB's loops use.
class Threads {
 public:
  Threads();
  ~Threads();

  /// 0 is default_threads(). Nothing may be running if it changes.
  void set_count(int count);
  int count() const { return count_; }

  void run(const std::function<void()>& work) const;

 private:
  struct Arena;

  int count_ = 0;
  std::unique_ptr<Arena> arena_;
};

/// Calls `work` with each index below `count`, on the threads of the Threads::run() that it is in.
void in_parallel(size_t count, const std::function<void(size_t)>& work);

}  // namespace beltrace
