#pragma once

#include <mutex>

#include "batch/job.h"
#include "system/file_versions.h"

namespace beltrace {

struct ViewOptions {
  fs::path scene{};  ///< Empty for the live demonstrator.
  std::vector<std::string> settings{};
  std::string simd = "auto";
  int threads = 0;
  int port = 0;  ///< 0 is any that is free.
};

/// The scene on disk, with a number that goes up whenever one of its files is saved. Safe across threads.
class SceneFiles {
 public:
  explicit SceneFiles(ViewOptions options);

  const ViewOptions& options() const { return options_; }
  bool is_live() const { return options_.scene.empty(); }
  std::string name() const;

  int revision();
  void watch(const std::set<fs::path>& files);
  /// Throws InputError.
  std::shared_ptr<Job> load(const Timeline::SharedCache& cache);
  /// For a POSIX shell: it renders one frame, denoised, with these settings after the viewer's own.
  std::string render_command(int frame, const Vec2<int>& size, std::span<const std::string> settings) const;

 private:
  ViewOptions options_;
  std::mutex mutex_;
  FileVersions versions_;
  int revision_ = 1;
};

}  // namespace beltrace
