#pragma once

#include <span>

#include "image/text/atoms.h"
#include "image/text/rich_text.h"
#include "image/text/text_box.h"

namespace beltrace {

/// Serif letters are smaller for their size, so mathematics is enlarged by this to stand beside words.
inline constexpr double math_size = 1.12;

/// The box's origin is its top left, so it has no height, and all is depth. `font` may be empty. With an
/// `alignment` of 0 the lines start together, and with 1 they end so.
TextBox lay_out(const RichText& text, const std::string& font, double alignment);

/// For a mark that names no font.
inline std::string usual_family(const RichText::Run& run) {
  return run.is_math ? "Liberation Serif" : "Liberation Sans";
}

/// STIX has the symbols that Liberation Serif lacks, in the same design.
inline constexpr const char* symbol_families = "STIXGeneral,STIX,STIX Two Math,Liberation Serif,serif";

/// One line of mathematics, by TeX's rules for that within a paragraph. If the face is italic or bold, all of it
/// is.
TextBox set_math(std::span<const Atom> atoms, const Face& face);

/// For the characters that TeX lacks.
Face gap_face(double size);

}  // namespace beltrace
