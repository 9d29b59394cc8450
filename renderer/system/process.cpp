#include "system/process.h"

#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>

#include "beltrace/error.h"

namespace beltrace {
namespace {

std::string contents(int descriptor) {
  std::string text(static_cast<size_t>(std::max<off_t>(lseek(descriptor, 0, SEEK_END), 0)), '\0');
  text.resize(static_cast<size_t>(std::max<ssize_t>(pread(descriptor, text.data(), text.size(), 0), 0)));
  while (text.ends_with('\n')) text.pop_back();
  return text;
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (size_t i = 0; i < texts.size(); ++i) pointers[i] = texts[i].data();
  return pointers;
}

void limit(int id, const Process::Surroundings& surroundings) {
  for (const auto& [resource, most] : {std::pair{RLIMIT_FSIZE, surroundings.largest_file},
                                       {RLIMIT_CPU, surroundings.processor_seconds},
                                       {RLIMIT_CORE, 0}}) {
    const rlimit both{most, most + (resource == RLIMIT_CPU ? 1 : 0)};  // The first gives a signal of its own.
    prlimit(id, resource, &both, nullptr);
  }
}

}  // namespace

// Its output goes to files in memory, which never fill. Its input is a socket, which raises no SIGPIPE.
Process::Process(std::vector<std::string> arguments, Progress progress, std::optional<Surroundings> surroundings)
    : name_(arguments.at(0)),
      progress_(std::move(progress)),
      output_(memfd_create("output", MFD_CLOEXEC)),
      errors_(memfd_create("errors", MFD_CLOEXEC)) {
  const std::vector<char*> pointers = pointers_to(arguments);
  const std::vector<char*> variables = surroundings ? pointers_to(surroundings->variables) : std::vector<char*>();

  std::array<int, 2> ends{-1, -1};
  int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0 || output_ < 0 || errors_ < 0
                  ? errno
                  : 0;
  if (error == 0) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output_, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors_, STDERR_FILENO);
    if (surroundings) posix_spawn_file_actions_addchdir_np(&actions, surroundings->folder.c_str());
    error = posix_spawnp(&id_, pointers[0], &actions, nullptr, pointers.data(),
                         surroundings ? variables.data() : environ);
    if (error == 0 && surroundings) limit(id_, *surroundings);
    posix_spawn_file_actions_destroy(&actions);
  }
  close(ends[0]);
  input_ = ends[1];
  if (error == 0) return;
  for (const int descriptor : {input_, output_, errors_}) close(descriptor);
  throw Error("cannot start " + name_ + ": " + std::generic_category().message(error) +
              "; install it, or put it on the PATH");
}

Process::~Process() {
  if (id_ > 0) {
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }
  for (const int descriptor : {input_, output_, errors_}) close(descriptor);
}

void Process::write(std::string_view bytes) {
  while (!bytes.empty()) {
    progress_.poll();
    pollfd waiting{input_, POLLOUT, 0};
    poll(&waiting, 1, 50);
    const ssize_t sent = send(input_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent > 0) bytes.remove_prefix(static_cast<size_t>(sent));
    if (sent < 0 && errno != EAGAIN && errno != EINTR) {
      finish();
      throw Error(name_ + " stopped reading before the end of its input");
    }
  }
}

std::string Process::finish() {
  shutdown(input_, SHUT_WR);
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(id_, &status, WNOHANG)) == 0) {
    progress_.poll();
    poll(nullptr, 0, 10);
  }
  id_ = -1;
  progress_.poll();
  if (ended > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
    throw Overran(name_ + " has run for too long");
  if (ended > 0 && WIFSIGNALED(status))
    throw Error(name_ + " was ended by signal " + std::to_string(WTERMSIG(status)) + "\n" + contents(errors_));
  if (ended < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
    throw Error(name_ + " failed: " + contents(errors_));
  return contents(output_);
}

}  // namespace beltrace
