#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "system/files.h"

namespace beltrace {

/// Tells when files change. They are polled, since editors replace files and network file systems send no events.
class FileVersions {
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

}  // namespace beltrace
