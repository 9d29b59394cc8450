#pragma once

#include "system/files.h"

namespace beltrace {

/// A new, private folder among the temporary files, which goes with all that is in it. Throws Error.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

}  // namespace beltrace
