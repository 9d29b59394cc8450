#include "system/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <random>
#include <set>

#include "beltrace/error.h"
#include "system/text.h"

namespace beltrace {
namespace {

constexpr std::string_view temporary_prefix = ".beltrace-";
constexpr std::string_view temporary_suffix = ".tmp";

/// It is abandoned when the locked one is.
fs::path lent_beside(fs::path temporary) { return temporary += ".part"; }

bool flush(const fs::path& path, int access) {
  const int descriptor = open(path.c_str(), access | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool flushed = fsync(descriptor) == 0;
  close(descriptor);
  return flushed;
}

std::string last_error() { return std::generic_category().message(errno); }

/// A folder of many frames is slow to list.
bool is_first_visit(const fs::path& folder) {
  static std::mutex mutex;
  static std::set<fs::path> visited;
  const std::lock_guard lock(mutex);
  return visited.insert(fs::absolute(folder)).second;
}

}  // namespace

std::optional<std::string> source_date(const char* format) {
  const char* epoch = std::getenv("SOURCE_DATE_EPOCH");
  if (epoch == nullptr || !is_digit(epoch[0])) return std::nullopt;
  const time_t seconds = std::strtoll(epoch, nullptr, 10);
  tm parts{};
  std::array<char, 64> text{};
  if (gmtime_r(&seconds, &parts) == nullptr || strftime(text.data(), text.size(), format, &parts) == 0)
    return std::nullopt;
  return text.data();
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

std::string extension_of(const fs::path& path) {
  const std::string extension = ascii_lower(path.extension().string());
  return extension.empty() ? extension : extension.substr(1);
}

PendingFile::PendingFile(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(folder_of(path_), error);
  if (error) throw Error(fmt::format("cannot make the folder {}: {}", folder_of(path_).string(), error.message()));
  if (const auto status = fs::status(path_, error); fs::exists(status) && !fs::is_regular_file(status)) {
    throw Error(fmt::format("cannot write {}: something other than a plain file has that name", path_.string()));
  }
  if (is_first_visit(folder_of(path_))) remove_abandoned(folder_of(path_));
  std::random_device random;
  while (true) {
    temporary_ =
        folder_of(path_) / fmt::format("{}{:08x}{:08x}{}", temporary_prefix, random(), random(), temporary_suffix);
    descriptor_ = open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail();
    flock(descriptor_, LOCK_EX);  // Where there are no locks, no cleaner gets one either.
    if (access(temporary_.c_str(), F_OK) == 0) return;
    close(descriptor_);  // A cleaner took it between its making and its locking.
  }
}

PendingFile::~PendingFile() {
  if (lent_) unlink(lent_beside(temporary_).c_str());
  if (!temporary_.empty()) unlink(temporary_.c_str());
  close(descriptor_);
}

void PendingFile::fail() const { throw Error(fmt::format("cannot write {}: {}", path_.string(), last_error())); }

void PendingFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<size_t>(written));
  }
}

fs::path PendingFile::lend() {
  lent_ = true;
  return lent_beside(temporary_);
}

void PendingFile::commit() {
  const fs::path written = lent_ ? lent_beside(temporary_) : temporary_;
  const bool flushed = lent_ ? flush(written, O_RDWR) : fsync(descriptor_) == 0;
  if (!flushed || rename(written.c_str(), path_.c_str()) != 0) fail();
  if (!lent_) temporary_.clear();
  // So that the name outlasts a power cut. Some file systems cannot; the file is whole or absent all the same.
  flush(folder_of(path_), O_RDONLY);
}

void write_file(const fs::path& path, std::string_view bytes) {
  PendingFile file(path);
  file.write(bytes);
  file.commit();
}

void remove_abandoned(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    if (!name.starts_with(temporary_prefix) || !name.ends_with(temporary_suffix)) continue;
    const int descriptor = open(entry->path().c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor < 0) continue;
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) {
      unlink(lent_beside(entry->path()).c_str());
      unlink(entry->path().c_str());
    }
    close(descriptor);
  }
}

FileReader::FileReader(fs::path path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "rbe"), std::fclose) {
  struct stat status {};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) refuse(last_error() + "; check the path");
  if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) refuse("it is not a file; name one");
  if (S_ISREG(status.st_mode)) size_ = status.st_size;
}

size_t FileReader::read(std::span<char> room) {
  const size_t count = std::fread(room.data(), 1, room.size(), file_.get());
  if (std::ferror(file_.get()) != 0) refuse(last_error());
  return count;
}

void FileReader::refuse(const std::string& why) const {
  throw InputError(fmt::format("cannot read {}: {}", path_.string(), why));
}

std::string read_file(const fs::path& path, size_t limit) {
  FileReader file(path);
  std::string bytes;
  std::array<char, 1U << 16U> chunk{};
  while (std::max(bytes.size(), file.size().value_or(0)) <= limit) {
    const size_t count = file.read(chunk);
    if (count == 0) return bytes;
    bytes.append(chunk.data(), count);
  }
  file.refuse(fmt::format("it is over the limit of {} MiB; make it smaller", limit >> 20U));
}

}  // namespace beltrace
