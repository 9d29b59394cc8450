#include "system/files.h"

#include <algorithm>

#include "system/text.h"

namespace beltrace {
namespace {

bool is_file(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

fs::path root_of(fs::path folder) {
  while (folder.has_relative_path() && !is_file(folder / root_marker)) folder = folder.parent_path();
  return folder.empty() ? "/" : folder;
}

/// Of several entries that differ only in case, the first in order.
fs::path entry_in_any_case(const fs::path& folder, const fs::path& name) {
  std::error_code error;
  std::optional<fs::path> found;
  if (fs::exists(folder / name, error)) return folder / name;
  const std::string wanted = ascii_lower(name.string());
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (ascii_lower(entry->path().filename().string()) == wanted && (!found || entry->path() < *found))
      found = entry->path();
  }
  return found.value_or(folder / name);
}

}  // namespace

fs::path anchored(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(folder_of(path), error);
  return error ? fs::absolute(path, error) : folder / path.filename();
}

std::optional<fs::path> find_named(const std::string& name, const fs::path& folder) {
  if (name.size() > 4096 || name.find('\0') != std::string::npos) return std::nullopt;
  std::string slashed = to_utf8(name, "UTF-8").value_or(to_utf8(name, "WINDOWS-1252").value_or(name));
  std::ranges::replace(slashed, '\\', '/');
  const fs::path foreign = slashed;
  for (const fs::path& written :
       {fs::path(name), foreign, foreign.parent_path().filename() / foreign.filename(), foreign.filename()}) {
    fs::path path = written.is_absolute() ? root_of(folder) : folder;
    for (const fs::path& step : written.relative_path()) {
      if (step != ".") path = entry_in_any_case(path, step);
    }
    if (is_file(path)) return path;
  }
  return std::nullopt;
}

}  // namespace beltrace
