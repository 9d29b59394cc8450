#include "system/process.h"

#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <future>
#include <system_error>

#include "beltrace/error.h"

namespace beltrace {
namespace {

constexpr uint64_t reading_files = LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_READ_FILE;
constexpr uint64_t reading = reading_files | LANDLOCK_ACCESS_FS_READ_DIR;
/// All the rights of Landlock's first version.
constexpr uint64_t everything = (LANDLOCK_ACCESS_FS_MAKE_SYM << 1U) - 1;

void allow(int rules, const fs::path& path, uint64_t rights) {
  const landlock_path_beneath_attr rule{rights, open(path.c_str(), O_PATH | O_CLOEXEC)};
  if (rule.parent_fd < 0) return;
  syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
  close(rule.parent_fd);
}

void confine_this_thread(const std::vector<fs::path>& readable, const fs::path& writable) {
  landlock_ruleset_attr handled{};
  handled.handled_access_fs = everything;
  const auto rules = static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0));
  std::error_code ignored;
  for (const fs::path& path : readable)
    allow(rules, path, fs::is_directory(path, ignored) ? reading : reading_files);
  allow(rules, writable, everything);
  allow(rules, "/dev/null", LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE);
  const bool done = rules >= 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
                    syscall(SYS_landlock_restrict_self, rules, 0) == 0;
  const int error = errno;
  close(rules);
  if (!done) throw Error("cannot limit a program's access to files: " + std::generic_category().message(error));
}

}  // namespace

bool can_confine() { return syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION) > 0; }

// The limits cannot be lifted, so the thread is one of its own.
void confined(const std::vector<fs::path>& readable, const fs::path& writable, const std::function<void()>& start) {
  std::async(std::launch::async, [&] {
    if (can_confine()) confine_this_thread(readable, writable);
    start();
  }).get();
}

}  // namespace beltrace
