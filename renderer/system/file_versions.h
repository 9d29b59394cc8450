#pragma once

#include <algorithm>
#include <map>
#include <set>

#include <sys/stat.h>
#include "system/files.h"
#include "system/fingerprint.h"

namespace beltrace {

/// It changes when the file is written or replaced, even by one of the same size and date.
inline Fingerprint version_of(const fs::path& file) {
  struct stat facts {};
  if (stat(file.c_str(), &facts) != 0) return {};
  return Fingerprint::of(facts.st_ino, facts.st_size, facts.st_mtim, facts.st_ctim);
}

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
  std::map<fs::path, Fingerprint> seen_;
};

}  // namespace beltrace
