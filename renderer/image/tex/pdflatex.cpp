#include "image/tex/pdflatex.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <set>
#include <sstream>

#include "system/text.h"

namespace beltrace {
namespace {

constexpr int most_seconds = 10;
constexpr size_t largest_file = size_t{64} << 20U;
const std::string job_name = "beltrace-labels";

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

fs::path on_path(const std::string& program) {
  const char* path = std::getenv("PATH");
  for (const std::string& folder : split(path != nullptr ? path : "/usr/bin", ':')) {
    fs::path file = fs::absolute(fs::path(folder) / program);
    if (access(file.c_str(), X_OK) == 0) return file;
  }
  throw TexError(program + " is not installed", TexError::Cause::missing);
}

/// Only what says where TeX is installed is passed on.
Process::Surroundings surroundings_in(const fs::path& folder) {
  std::vector<std::string> variables{
      "openin_any=p", "openout_any=p", "shell_escape=f",      "MKTEXTEX=0",     "MKTEXTFM=0",
      "MKTEXPK=0",    "MKTEXFMT=0",    "max_print_line=1000", "error_line=254", "half_error_line=200"};
  for (const char* name : {"PATH", "HOME", "LD_LIBRARY_PATH", "TEXMFCNF", "TEXMFHOME", "TEXMFVAR", "TEXMFCONFIG"}) {
    if (const char* value = std::getenv(name)) variables.push_back(fmt::format("{}={}", name, value));
  }
  return {folder.string(), variables, largest_file, most_seconds};
}

/// The system's programs and libraries, and TeX's trees.
std::vector<fs::path> installation_of(const fs::path& program, const fs::path& scratch) {
  const fs::path real = fs::canonical(program);
  std::vector<fs::path> paths{"/bin",       "/lib",       "/lib64",
                              "/usr/bin",   "/usr/lib",   "/usr/lib64",
                              "/usr/share", "/nix/store", "/etc/ld.so.cache",
                              "/etc/texmf", real,         real.parent_path().parent_path() / "lib"};
  const auto ask = [&](std::vector<std::string> arguments, char separator) {
    arguments.insert(arguments.begin(), on_path("kpsewhich").string());
    for (const std::string& path : split(Process(arguments, {}, surroundings_in(scratch)).finish(), separator))
      paths.emplace_back(path);
  };
  ask({"-expand-path=$TEXMF"}, ':');
  ask({"-all", "texmf.cnf"}, '\n');
  // People link packages into their own tree, from wherever they keep them.
  const size_t before = paths.size();
  ask({"-expand-path=$TEXMFHOME"}, ':');
  for (const fs::path& home : std::vector(paths.begin() + static_cast<long>(before), paths.end())) {
    std::error_code error, ignored;
    for (fs::recursive_directory_iterator entry(home, error), end; !error && entry != end; entry.increment(error)) {
      if (entry->is_symlink(ignored)) paths.push_back(entry->path());
    }
  }
  return paths;
}

/// TeX's message, and the line after it, which ends with what TeX was reading.
std::string explain(const std::string& message, const std::string& context) {
  if (message.starts_with("Undefined control sequence")) {
    const std::string command = context.substr(std::min(context.rfind('\\'), context.size()));
    return fmt::format("TeX does not know {}; correct it, or define it in tex.preamble",
                       command.substr(0, command.find(' ')));
  }
  if (message.find("txfonts.sty") != std::string::npos)
    return "TeX lacks the fonts that match the other labels; install texlive-fonts-recommended, or add `tex: {}` "
           "for TeX's own";
  const std::string said = message.substr(0, message.find_last_not_of(". ") + 1);
  if (message.find("Font") != std::string::npos && message.find("not found") != std::string::npos)
    return fmt::format("TeX says: {}; install that font in outlines, as cm-super has those of T1", said);
  if (message.find("not found") != std::string::npos || message.find("find file") != std::string::npos)
    return fmt::format("TeX says: {}; install it, or list it in tex.inputs, since TeX may read no other file",
                       said);
  return fmt::format("TeX says: {}; correct it", said);
}

[[noreturn]] void fail(const fs::path& log, bool overran, const std::string& otherwise) {
  std::optional<size_t> piece;
  if (const fs::path progress = log.parent_path() / progress_file; fs::exists(progress))
    piece = std::strtoul(read_file(progress).c_str(), nullptr, 10);
  std::string message = "TeX stopped: " + otherwise.substr(otherwise.rfind('\n', otherwise.size() - 2) + 1) +
                        "; see that `pdflatex` works, and that the label ends";
  const auto lines = split(fs::exists(log) ? read_file(log) : "", '\n');
  for (size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].starts_with('!')) continue;
    message =
        explain(lines[i].substr(lines[i].starts_with("! ") ? 2 : 1), i + 1 < lines.size() ? lines[i + 1] : "");
    break;
  }
  if (overran)
    message =
        fmt::format("TeX has not finished after {} s of work; look for a command that calls itself", most_seconds);
  throw TexError(message, overran ? TexError::Cause::overran : TexError::Cause::mistake, piece);
}

std::vector<fs::path> inputs_in(const fs::path& record, const fs::path& scratch) {
  std::set<fs::path> files;
  for (const std::string& line : split(read_file(record), '\n')) {
    if (line.starts_with("INPUT /") && !line.starts_with("INPUT " + scratch.string())) files.insert(line.substr(6));
  }
  return {files.begin(), files.end()};
}

}  // namespace

// Kpathsea's own guard, openin_any, misses some of pdfTeX's ways to read a file. The kernel's misses none.
TexOutput run_pdflatex(const std::string& document, const TexSetup& setup, const Progress& progress) {
  const fs::path program = on_path("pdflatex");
  const ScratchFolder scratch;
  const auto file = [&](const char* extension) { return scratch.path() / (job_name + extension); };
  for (const auto& [name, bytes] : setup.inputs) write_file(scratch.path() / name, bytes);
  write_file(file(".tex"), document);

  std::optional<Process> tex;
  confined(installation_of(program, scratch.path()), scratch.path(), [&] {
    tex.emplace(std::vector<std::string>{program.string(), "-no-shell-escape", "-interaction=batchmode",
                                         "-halt-on-error", "-recorder", job_name + ".tex"},
                progress, surroundings_in(scratch.path()));
  });
  try {
    if (tex) tex->finish();
    return {read_file(file(".pdf")), inputs_in(file(".fls"), scratch.path())};
  } catch (const Cancelled&) {
    throw;
  } catch (const Process::Overran&) {
    fail(file(".log"), true, "");
  } catch (const Error& failure) {
    fail(file(".log"), false, failure.what());
  }
}

}  // namespace beltrace
