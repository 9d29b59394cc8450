#include "batch/watch.h"

#include <algorithm>
#include <thread>

namespace beltrace {
namespace {

/// Polled, not notified: editors replace files, and network file systems send no events.
class Versions {
 public:
  /// A file that is known keeps the version that it had, so that a save during a render is not missed.
  void add(const std::set<fs::path>& files) {
    for (const fs::path& file : files) seen_.try_emplace(file, version_of(file));
  }
  void refresh() {
    for (auto& [file, version] : seen_) version = version_of(file);
  }
  bool changed() const {
    return std::ranges::any_of(seen_, [](const auto& entry) { return version_of(entry.first) != entry.second; });
  }

 private:
  using Version = std::pair<fs::file_time_type, uintmax_t>;

  static Version version_of(const fs::path& file) {
    std::error_code missing;
    return {fs::last_write_time(file, missing), fs::file_size(file, missing)};
  }

  std::map<fs::path, Version> seen_;
};

}  // namespace

void watch(const fs::path& scene, std::span<const std::string> settings, const JobOptions& options, int threads,
           const Observer& observer, const std::function<void(Job&)>& use) {
  constexpr std::chrono::milliseconds pause(80);
  Versions versions;
  versions.add({scene});
  while (true) {
    versions.refresh();
    std::optional<Job> job;
    try {
      job.emplace(Timeline::load(scene, settings), options, threads);
      versions.add(job->timeline.document().files);
      use(*job);
    } catch (const Problems::Report& report) {
      versions.add(report.files);
      observer.warn(report.what());
    } catch (const InputError& error) {
      observer.warn(error.what());
    }
    if (job) versions.add(job->timeline.assets().files());
    for (; !versions.changed(); std::this_thread::sleep_for(pause)) observer.poll();
    std::this_thread::sleep_for(pause);  // For the editor to finish writing.
  }
}

}  // namespace beltrace
