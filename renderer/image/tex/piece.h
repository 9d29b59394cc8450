#pragma once

#include <memory>
#include <string>
#include <vector>

#include "math/vec.h"

namespace beltrace {

/// Something that TeX has set: a page of a PDF that was made from tex_document(). Canvas draws it.
struct TexPiece {
  std::shared_ptr<const std::string> pdf{};  ///< Null until TeX has run.
  int page = 0;
  double em = 10;                           ///< In the PDF's points.
  double width = 0, height = 0, depth = 0;  ///< In ems. The page has one more on each side.
  double size = 1;                          ///< Its em, in those of its label.
};

/// One for each page. None if the PDF is not as it should be.
std::vector<TexPiece> pieces_in(const std::shared_ptr<const std::string>& pdf);

/// Its PDF, with this colour in sRGB wherever the label's own belongs.
std::string inked_pdf(const TexPiece& piece, const Vec& srgb);

}  // namespace beltrace
