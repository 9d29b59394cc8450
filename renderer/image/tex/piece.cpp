#include "image/tex/piece.h"

#include <fmt/format.h>

#include <sstream>

#include "beltrace/error.h"
#include "image/pdf_file.h"
#include "image/tex/document.h"

namespace beltrace {

std::vector<TexPiece> pieces_in(const std::shared_ptr<const std::string>& pdf) {
  std::vector<TexPiece> pieces;
  for (size_t at = 0; (at = pdf->find(measures_note, at)) != std::string::npos;) {
    at += measures_note.size();
    std::istringstream numbers(pdf->substr(at, 80));
    numbers.imbue(std::locale::classic());
    double em = 0;
    Vec box;
    if (!(numbers >> em >> box.x >> box.y >> box.z) || em <= 0) return {};
    constexpr double points_a_scaled_point = 72 / 72.27 / 65536;
    pieces.push_back({pdf, static_cast<int>(pieces.size()), em * points_a_scaled_point, max(box.x / em, 0),
                      max(box.y / em, 0), max(box.z / em, 0)});
  }
  return static_cast<size_t>(PdfFile(*pdf).page_count()) == pieces.size() ? pieces : std::vector<TexPiece>();
}

// The same number of bytes, so that the PDF's offsets hold.
std::string inked_pdf(const TexPiece& piece, const Vec& srgb) {
  if (!piece.pdf) throw Error("a label was drawn before TeX had set it");
  std::string pdf = *piece.pdf;
  const Vec c = max(min(srgb, splat(1.0)), splat(0.0));
  const std::string ink =
      fmt::format("{0:.4f} {1:.4f} {2:.4f} rg {0:.4f} {1:.4f} {2:.4f} RG", abs(c.x), abs(c.y), abs(c.z));
  for (size_t at = 0; (at = pdf.find(placeholder_ink, at)) != std::string::npos; at += ink.size())
    pdf.replace(at, placeholder_ink.size(), ink);
  return pdf;
}

}  // namespace beltrace
