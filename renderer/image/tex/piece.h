#pragma once

#include <memory>

#include "image/tex/document.h"
#include "math/vec.h"

namespace beltrace {

/// Something that TeX has set: a page of a PDF that was made from tex_document(). Canvas draws it.
struct TexPiece {
  /// Characters that TeX has no font for, and has left room for.
  struct Gap {
    std::string text;
    Vec2<double> at;  ///< In ems from the left end of the baseline, with y down.
    double size;
  };

  std::shared_ptr<const std::string> pdf{};  ///< Null until TeX has run.
  int page = 0;
  double em = 10;                           ///< In the PDF's points.
  double width = 0, height = 0, depth = 0;  ///< In ems. The page has one more on each side.
  double size = 1;                          ///< Its em, in those of its label.
  std::vector<Gap> gaps{};
  std::shared_ptr<const TexSetup> setup{};  ///< What it was made from.
  std::string source{};
};

/// One for each page. None if the PDF is not as it should be.
std::vector<TexPiece> pieces_in(const std::shared_ptr<const std::string>& pdf);

}  // namespace beltrace
