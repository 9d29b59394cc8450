// The part of LaTeX's mathematics that needs no TeX, as a tree.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace beltrace {

// The symbols of mathematics that need no TeX.
/// What decides the space on either side.
enum class Role : uint8_t { ordinary, large, binary, relation, opening, closing, punctuation, space };

struct Symbol {
  std::string_view command;  ///< Without its backslash. Empty for one that is just typed.
  std::string_view character;
  Role role;
};

/// Each is null if there is none.
const Symbol* symbol_named(std::string_view command);
const Symbol* symbol_shown_as(std::string_view character);

/// Such as sin and log.
bool is_operator_name(std::string_view command);

/// A capital as \mathbb and \mathcal show it.
/// Empty if the alphabet lacks it.
std::string double_struck(char c);
std::string calligraphic(char c);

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

/// As in the [4pt] that may follow a line break.
bool starts_with_a_length(std::string_view source);

}  // namespace beltrace
