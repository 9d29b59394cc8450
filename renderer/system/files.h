// Files that appear under their final names only when whole.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include "system/idioms.h"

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
class PendingFile : Pinned {
 public:
  /// Makes missing folders. The first in each folder clears it of what killed processes have left.
  explicit PendingFile(fs::path path);
  ~PendingFile();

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

/// Reads a plain file or a pipe from its start. Every failure throws InputError.
class FileReader {
 public:
  explicit FileReader(fs::path path);

  /// Returns how much of the room it filled, which is 0 at the end.
  size_t read(std::span<char> room);
  /// Nothing for a pipe.
  std::optional<size_t> size() const { return size_; }
  [[noreturn]] void refuse(const std::string& why) const;

 private:
  fs::path path_;
  std::unique_ptr<FILE, int (*)(FILE*)> file_;
  std::optional<size_t> size_;
};

/// Throws as FileReader does, or if it is longer than `limit`.
std::string read_file(const fs::path& path, size_t limit = size_t{1} << 32U);

/// The digest() of its bytes, which are never held whole.
std::string digest_of_file(const fs::path& path);

/// In lower case, without the dot.
std::string extension_of(const fs::path& path);

/// The folder that holds it, which is "." for a bare name.
fs::path folder_of(const fs::path& path);

/// The time that SOURCE_DATE_EPOCH gives, if it is set, in UTC and in this format of strftime's.
std::optional<std::string> source_date(const char* format);

/// A new, private folder among the temporary files, which goes with all that is in it. It is locked as a
/// PendingFile is. Throws Error.
class ScratchFolder : Pinned {
 public:
  ScratchFolder();
  ~ScratchFolder();

  const fs::path& path() const { return path_; }

  /// Removes those of this user that no living process holds.
  static void remove_abandoned();

 private:
  fs::path path_;
  int descriptor_ = -1;
};

// Finding the files that other files name.
/// A folder that holds a file of this name is a copy of parts of /. Absolute paths in its files lead into it.
inline constexpr std::string_view root_marker = ".beltrace-root";

/// Absolute, with the links and `..` of its folder resolved as the system does. The file itself may be a link.
fs::path anchored(const fs::path& path);

/// The plain file that a file in `folder` means by this name, which may come from another machine: with Windows'
/// backslashes, letter case and encoding, or in a folder that was left behind.
std::optional<fs::path> find_named(const std::string& name, const fs::path& folder);

}  // namespace beltrace
