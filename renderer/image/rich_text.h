#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace beltrace {

/// Text as runs of one style. It never passes through a markup language, so every character stays text.
struct RichText {
  struct Run {
    std::string text;
    bool italic = false;
    bool bold = false;
    int level = 0;  ///< 1 in a superscript, -1 in a subscript.
    bool serif = false;
  };

  std::vector<Run> runs;

  static RichText plain(std::string text) { return {{{std::move(text)}}}; }
  /// A little of TeX: letters are italic; `_` and `^` take a character or a {group}; `\theta` and the like are
  /// Greek; `\text{...}` is upright and `\mathbf{...}` bold. Anything else stands for itself.
  static RichText math(std::string_view source);
};

/// Replaces each `{name}` whose name is in `values`. Other braces stay.
std::string fill_in(std::string_view text, const std::map<std::string, std::string>& values);

}  // namespace beltrace
