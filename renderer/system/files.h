// Files that appear under their final names only when whole.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace beltrace {

namespace fs = std::filesystem;

/// A file, or something that is held within one.
struct Blob {
  fs::path path;  ///< Only a name, if there are bytes.
  std::shared_ptr<const std::string> bytes{};
};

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

  /// A path for another program to write the file at, in place of write(). It is a second file, with no lock, since
  /// on SMB a lock would keep that program out.
  fs::path lend();
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  fs::path path_;
  fs::path temporary_;
  int descriptor_ = -1;
  bool lent_ = false;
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
