// The part of LaTeX's mathematics that needs no TeX, as a tree.
#pragma once

#include <vector>

#include "image/text/symbols.h"

namespace beltrace {

struct Atom {
  enum class Kind : uint8_t { glyphs, group, fraction, large_fraction, root, accent, overline, space, line_break };

  Kind kind = Kind::glyphs;
  Role role = Role::ordinary;
  std::string text{};  ///< The glyphs, or the accent.
  bool italic = false;
  bool bold = false;
  double width = 0;           ///< Of a space, in ems.
  std::vector<Atom> body{};   ///< Of a fraction, the numerator.
  std::vector<Atom> under{};  ///< Its denominator.
  std::vector<Atom> superscript{}, subscript{};
};

struct ParsedMath {
  std::vector<Atom> atoms;
  std::string lacking;     ///< The first thing in it that only TeX can set or judge. If so, there are no atoms.
  std::string characters;  ///< All that it shows.
};

ParsedMath parse_math(std::string_view source);

}  // namespace beltrace
