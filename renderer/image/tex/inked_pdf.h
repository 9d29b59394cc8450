#pragma once

#include <string>
#include <vector>

#include "image/pdf_file.h"
#include "math/vec.h"
#include "system/idioms.h"

namespace beltrace {

/// A PDF of TexPieces, opened once for all colours, since Cairo embeds the fonts of each opened file afresh.
class InkedPdf : Pinned {
 public:
  explicit InkedPdf(std::string bytes);

  /// With this colour in sRGB wherever a label's own belongs, until the next call.
  const PdfFile& in(const Vec& srgb);

 private:
  std::string bytes_;
  std::vector<size_t> inks_;  ///< Where they are in the bytes.
  PdfFile file_{bytes_};
};

}  // namespace beltrace
