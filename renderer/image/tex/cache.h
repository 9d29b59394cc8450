// What TeX has made before, in the user's cache folder.
#pragma once

#include "image/tex/pdflatex.h"
#include "image/tex/piece.h"

namespace beltrace {

/// A piece for each source. TeX runs only if it has not set just these before, or a file that it read then has
/// changed. Throws TexError.
std::vector<TexPiece> typeset(const TexSetup& setup, std::span<const std::string> sources,
                              const Progress& progress);

}  // namespace beltrace
