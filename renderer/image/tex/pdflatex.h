// Running TeX, with no shell escape, no files but its own, and a limit on its processor time.
#pragma once

#include <optional>

#include "beltrace/error.h"
#include "image/tex/document.h"
#include "image/tex/piece.h"
#include "system/files.h"
#include "system/process.h"

namespace beltrace {

class TexError : public InputError {
 public:
  enum class Cause : uint8_t { mistake, missing, overran };

  TexError(const std::string& message, Cause cause, std::optional<size_t> piece = {})
      : InputError(message), cause(cause), piece(piece) {}

  Cause cause;
  std::optional<size_t>
      piece;  ///< The one that it was setting; none in the preamble, and their count after the last.
};

struct TexOutput {
  std::string pdf;
  std::vector<fs::path> files_read;  ///< Those of TeX's installation.
};

/// Throws TexError.
TexOutput run_pdflatex(const std::string& document, const TexSetup& setup, const Progress& progress);

// What TeX has made before, in the user's cache folder.
/// A piece for each source. TeX runs only if it has not set just these before, or a file that it read then has
/// changed. Throws TexError.
std::vector<TexPiece> typeset(const TexSetup& setup, std::span<const std::string> sources,
                              const Progress& progress);

}  // namespace beltrace
