// Files that appear under their final names only when whole.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace beltrace {

namespace fs = std::filesystem;

/// A hidden, locked file beside `path`, which commit() renames to it. Otherwise it is removed. If the process is
/// killed, the lock goes with it, which is how remove_abandoned() tells it from a file that another process is
/// still writing. Every failure throws Error.
class PendingFile {
 public:
  /// Makes missing folders.
  explicit PendingFile(fs::path path);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  /// For another program to write to.
  const fs::path& temporary_path() const { return temporary_; }
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  fs::path path_;
  fs::path temporary_;
  int descriptor_ = -1;
};

void write_file(const fs::path& path, std::string_view bytes);

/// Removes the folder's temporary files that no living process holds.
void remove_abandoned(const fs::path& folder);

/// Throws InputError if it cannot be read, is no plain file or pipe, or is longer than `limit`.
std::string read_file(const fs::path& path, size_t limit = size_t{1} << 32U);

/// In lower case, without the dot.
std::string extension_of(const fs::path& path);

/// The folder that holds it, which is "." for a bare name.
fs::path folder_of(const fs::path& path);

}  // namespace beltrace
