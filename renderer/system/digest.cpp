#include "system/fingerprint.h"

#include <fmt/format.h>
#include <xxhash.h>

#include "system/files.h"

namespace beltrace {

namespace {

std::string hexadecimal(const XXH128_hash_t& hash) {
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::string digest(std::string_view bytes) { return hexadecimal(XXH3_128bits(bytes.data(), bytes.size())); }

std::string digest_of_file(const fs::path& path) {
  FileReader file(path);
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (!state) throw std::bad_alloc();
  XXH3_128bits_reset(state.get());
  std::array<char, 1U << 16U> chunk{};
  while (const size_t count = file.read(chunk)) XXH3_128bits_update(state.get(), chunk.data(), count);
  return hexadecimal(XXH3_128bits_digest(state.get()));
}

Fingerprint Fingerprint::of_bytes(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

uint64_t Identity::next() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

}  // namespace beltrace
