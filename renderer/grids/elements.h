#pragma once

#include <string_view>

namespace beltrace {

struct ChemicalElement {
  /// Of a name that starts with a symbol, such as Mg_pv. 0 if there is none.
  static int number_of(std::string_view name);
  /// Any number will do.
  static ChemicalElement numbered(int number);

  double radius;           ///< Covalent, in ångströms, roughly.
  std::string_view color;  ///< As chemists draw it.
};

}  // namespace beltrace
