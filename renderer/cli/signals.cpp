#include "cli/console.h"

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace beltrace {
namespace {

std::atomic<int> caught = 0;

void ask_to_stop(int signal) {
  if (int none = 0; !caught.compare_exchange_strong(none, signal)) return;
  std::signal(SIGALRM, [](int) { _exit(128 + caught); });
  const itimerval grace{{0, 0}, {1, 700'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

void catch_signals() {
  std::signal(SIGINT, ask_to_stop);
  std::signal(SIGTERM, ask_to_stop);
  if (std::signal(SIGHUP, ask_to_stop) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // As under nohup.
  std::signal(SIGXFSZ, SIG_IGN);  // So that a file-size limit is a failed write, with a message.
}

int caught_signal() { return caught; }

}  // namespace beltrace
