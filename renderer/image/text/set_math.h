#pragma once

#include <span>

#include "image/text/atoms.h"
#include "image/text/text_box.h"

namespace beltrace {

/// STIX has the symbols that Liberation Serif lacks, in the same design.
inline constexpr const char* symbol_families = "STIXGeneral,STIX,STIX Two Math,Liberation Serif,serif";

/// One line of mathematics, by TeX's rules for that within a paragraph. If the face is italic or bold, all of it
/// is.
TextBox set_math(std::span<const Atom> atoms, const Face& face);

}  // namespace beltrace
