#include <cstdio>

#include "cli/arguments.h"
#include "cli/console.h"

namespace {

int fail(int status, const char* prefix, const char* message) {
  if (const int signal = beltrace::caught_signal()) return 128 + signal;
  std::fprintf(stderr, "%s%s\n", prefix, message);
  return status;
}

}  // namespace

int main(int count, char** words) {
  using namespace beltrace;
  catch_signals();
  try {
    const auto arguments = parse_arguments(count, words);
    const int status = arguments ? run_command(*arguments) : 0;
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
    return caught_signal() != 0 ? 128 + caught_signal() : status;
  } catch (const Problems::Report& report) {
    return fail(2, "", report.what());
  } catch (const InputError& error) {
    return fail(2, "beltrace: ", error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "beltrace: ", "out of memory; render a smaller picture, or a --crop of it");
  } catch (const std::exception& error) {
    return fail(1, "beltrace: ", error.what());
  }
}
