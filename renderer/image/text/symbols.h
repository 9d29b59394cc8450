// The symbols of mathematics that need no TeX.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace beltrace {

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
std::string double_struck(char capital);
std::string calligraphic(char capital);

}  // namespace beltrace
