#include "batch/commands.h"

#include <thread>

#include "system/file_versions.h"

namespace beltrace {

void watch(const fs::path& scene, std::span<const std::string> settings, const JobOptions& options, int threads,
           const Progress& progress, const std::function<void(Job&)>& use) {
  constexpr std::chrono::milliseconds pause(80);
  const auto cache = std::make_shared<BuildCache>();
  FileVersions versions;
  versions.add({scene});
  while (true) {
    versions.refresh();
    std::optional<Job> job;
    try {
      job.emplace(Timeline::load(scene, settings, cache), options, threads);
      versions.add(job->timeline.document().files);
      use(*job);
    } catch (const Problems::Report& report) {
      versions.add(report.files);
      progress.warn(report.what());
    } catch (const InputError& error) {
      progress.warn(error.what());
    }
    if (job) versions.add(job->timeline.assets().files());
    for (; !versions.changed(); std::this_thread::sleep_for(pause)) progress.poll();
    std::this_thread::sleep_for(pause);  // For the editor to finish writing.
  }
}

}  // namespace beltrace
