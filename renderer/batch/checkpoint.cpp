#include "batch/sidecars.h"

#include <fmt/format.h>

#include <cstring>

#include "system/fingerprint.h"

namespace beltrace {
namespace {

constexpr std::string_view signature = "beltrace checkpoint 1 ";

std::string heading(const Film& film, const Stamp& stamp) {
  return fmt::format("{}{} {} {}\n", signature, stamp.hash, stamp.frame, film.tile_size);
}

/// Calls `visit(x, y, bytes)` for each row of each tile that `done` marks.
template <class Visit>
void each_row(const Film& film, std::string_view done, const Visit& visit) {
  for (size_t i = 0; i < done.size(); ++i) {
    const Window tile = film.tile(i);
    for (int y = tile.y; y < tile.y + tile.height && done[i] != 0; ++y)
      visit(tile.x, y, tile.width * film.image.channels.size() * sizeof(float));
  }
}

}  // namespace

fs::path checkpoint_path(const fs::path& frame_file) {
  return frame_file.parent_path() / ("." + frame_file.filename().string() + ".checkpoint");
}

std::string save_checkpoint(const Film& film, const Stamp& stamp) {
  const std::string done(film.done.begin(), film.done.end());
  std::string bytes = heading(film, stamp) + done;
  bytes.reserve(bytes.size() + film.image.pixels.size() * sizeof(float) + digest_length);
  each_row(film, done, [&](int x, int y, size_t size) {
    bytes.append(reinterpret_cast<const char*>(film.image.at(x, y)), size);
  });
  bytes += digest(bytes);
  return bytes;
}

bool restore_checkpoint(std::string_view bytes, const Stamp& stamp, Film& film) {
  const std::string expected = heading(film, stamp);
  if (!bytes.starts_with(expected) || bytes.size() < expected.size() + film.done.size() + digest_length)
    return false;
  const std::string_view done = bytes.substr(expected.size(), film.done.size());
  size_t at = expected.size() + done.size();
  size_t end = at;
  each_row(film, done, [&](int, int, size_t size) { end += size; });
  if (end + digest_length != bytes.size() || digest(bytes.substr(0, end)) != bytes.substr(end)) return false;

  for (size_t i = 0; i < done.size(); ++i) film.done[i] = done[i] != 0 ? 1 : 0;
  each_row(film, done, [&](int x, int y, size_t size) {
    std::memcpy(film.image.at(x, y), &bytes[at], size);
    at += size;
  });
  return true;
}

std::string_view hash_in_checkpoint(std::string_view bytes) {
  return bytes.starts_with(signature) ? bytes.substr(signature.size(), digest_length) : "";
}

}  // namespace beltrace
