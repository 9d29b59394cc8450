#include "system/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <system_error>

#include "beltrace/error.h"

namespace beltrace {
namespace {

constexpr std::string_view scratch_prefix = "beltrace-scratch-";

fs::path temporaries() {
  std::error_code error;
  const fs::path folder = fs::temp_directory_path(error);
  return error ? "/tmp" : fs::absolute(folder);
}

int open_folder(const fs::path& path) {
  return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

}  // namespace

ScratchFolder::ScratchFolder() {
  remove_abandoned();
  while (true) {
    std::string name = (temporaries() / scratch_prefix).string() + "XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw Error("cannot make a folder in " + temporaries().string() + ": " +
                  std::generic_category().message(errno) + "; set TMPDIR to one that can be written");
    }
    path_ = name;
    descriptor_ = open_folder(path_);
    flock(descriptor_, LOCK_EX);
    if (access(name.c_str(), F_OK) == 0) return;
    close(descriptor_);  // A cleaner took it between its making and its locking.
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  close(descriptor_);
}

void ScratchFolder::remove_abandoned() {
  std::error_code error, ignored;
  for (fs::directory_iterator entry(temporaries(), error), end; !error && entry != end; entry.increment(error)) {
    if (!entry->path().filename().string().starts_with(scratch_prefix)) continue;
    const int descriptor = open_folder(entry->path());
    if (descriptor < 0) continue;
    struct stat facts {};
    if (fstat(descriptor, &facts) == 0 && facts.st_uid == geteuid() && flock(descriptor, LOCK_EX | LOCK_NB) == 0)
      fs::remove_all(entry->path(), ignored);
    close(descriptor);
  }
}

}  // namespace beltrace
