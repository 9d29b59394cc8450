#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace beltrace {

struct TexPiece;

/// The numbers or words that stand for each `{name}` in a text.
using Fillers = std::map<std::string, std::string>;

/// Words and mathematics. Words never pass through a markup language unescaped, so every character stays text.
struct RichText {
  struct Run {
    std::string text;  ///< "\n" alone, as words, ends a line. No other words hold one.
    bool is_math = false;
    bool italic = false;
    bool bold = false;
    std::shared_ptr<const TexPiece> tex{};  ///< If TeX sets it.

    bool ends_line() const { return !is_math && text == "\n"; }
  };

  std::vector<Run> runs;

  static RichText plain(std::string_view text, const Fillers& values = {});
  /// As LaTeX has it between dollars. Throws InputError if its braces do not match.
  static RichText math(std::string_view source, const Fillers& values = {});
  /// Words, with mathematics between dollars. Throws InputError.
  static RichText mixed(std::string_view source, const Fillers& values = {});

  void append(const RichText& more) { runs.insert(runs.end(), more.runs.begin(), more.runs.end()); }
};

}  // namespace beltrace
