#include "image/tex/pdflatex.h"

#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <sstream>

#include "system/fingerprint.h"

namespace beltrace {
namespace {

constexpr auto kept_for = std::chrono::days(30);

/// Empty if the user has none.
fs::path cache_folder() {
  if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && cache[0] == '/')
    return fs::path(cache) / "beltrace/tex";
  const char* home = std::getenv("HOME");
  return home != nullptr && home[0] == '/' ? fs::path(home) / ".cache/beltrace/tex" : fs::path();
}

std::string line_for(const fs::path& file) {
  std::error_code ignored;
  return fmt::format("{} {}", fs::last_write_time(file, ignored).time_since_epoch().count(), file.string());
}

// An entry is a line for each file that TeX read, an empty line, the PDF's digest, and the PDF.
std::string recall(const fs::path& entry) {
  try {
    const std::string bytes = read_file(entry);
    const size_t end = bytes.find("\n\n");
    if (end == std::string::npos || bytes.size() < end + 2 + digest_length) return "";
    std::istringstream lines(bytes.substr(0, end));
    for (std::string line; std::getline(lines, line);) {
      if (line != line_for(line.substr(line.find(' ') + 1))) return "";
    }
    const std::string pdf = bytes.substr(end + 2 + digest_length);
    return bytes.substr(end + 2, digest_length) == digest(pdf) ? pdf : "";
  } catch (const InputError&) {
    return "";
  }
}

/// A cache that cannot be written costs only time.
void remember(const fs::path& entry, const TexOutput& output) {
  std::string bytes;
  for (const fs::path& file : output.files_read) bytes += line_for(file) + "\n";
  try {
    write_file(entry, bytes + "\n" + digest(output.pdf) + output.pdf);
    for (const fs::directory_entry& old : fs::directory_iterator(entry.parent_path())) {
      if (old.last_write_time() + kept_for < fs::file_time_type::clock::now()) fs::remove(old.path());
    }
  } catch (const std::runtime_error&) {
    return;
  }
}

}  // namespace

std::vector<TexPiece> typeset(const TexSetup& setup, std::span<const std::string> sources,
                              const Progress& progress) {
  const std::string document = tex_document(setup, sources);
  std::string key = document;
  for (const auto& [name, bytes] : setup.inputs) key += digest(name) + digest(bytes);
  const fs::path folder = cache_folder();
  const fs::path entry = folder / digest(key);
  if (!folder.empty()) {
    std::vector<TexPiece> known = pieces_in(std::make_shared<const std::string>(recall(entry)));
    if (known.size() == sources.size()) return known;
  }
  const TexOutput output = run_pdflatex(document, setup, progress);
  std::vector<TexPiece> pieces = pieces_in(std::make_shared<const std::string>(output.pdf));
  if (pieces.size() != sources.size())
    throw TexError("TeX did not make one page for each label; remove whatever makes or ends pages",
                   TexError::Cause::mistake);
  if (!folder.empty()) remember(entry, output);
  return pieces;
}

}  // namespace beltrace
