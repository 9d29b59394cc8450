#include "system/fingerprint.h"

#include <fmt/format.h>
#include <xxhash.h>

namespace beltrace {

std::string digest(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

Fingerprint Fingerprint::of_bytes(const std::string& bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

uint64_t Identity::next() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

}  // namespace beltrace
