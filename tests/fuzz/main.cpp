// libFuzzer's entry. BELTRACE_PARSER names the parser.
#include <cstdint>
#include <cstdlib>

#include "fuzz/parsers.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* const name = std::getenv("BELTRACE_PARSER");
  beltrace::parsers().at(name != nullptr ? name : "scene")({reinterpret_cast<const char*>(data), size});
  return 0;
}
