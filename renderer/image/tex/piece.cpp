#include "image/tex/piece.h"

#include <fmt/format.h>

#include <sstream>
#include "image/tex/inked_pdf.h"

namespace beltrace {
namespace {

constexpr double points_a_scaled_point = 72 / 72.27 / 65536;

void find_gaps(const std::string& pdf, std::vector<TexPiece>& pieces) {
  for (size_t at = 0; (at = pdf.find(gap_note, at)) != std::string::npos;) {
    at += gap_note.size();
    std::istringstream words(pdf.substr(at, pdf.find('\n', at) - at));
    words.imbue(std::locale::classic());
    size_t page = 0;
    Vec place;
    if (!(words >> page >> place.x >> place.y >> place.z) || page >= pieces.size()) continue;
    std::string text;
    for (int byte = 0; words >> byte;) text += static_cast<char>(byte);
    place = place * (points_a_scaled_point / pieces[page].em);
    pieces[page].gaps.push_back({text, {place.x - 1, pieces[page].depth + 1 - place.y}, place.z});
  }
}

}  // namespace

std::vector<TexPiece> pieces_in(const std::shared_ptr<const std::string>& pdf) {
  std::vector<TexPiece> pieces;
  for (size_t at = 0; (at = pdf->find(measures_note, at)) != std::string::npos;) {
    at += measures_note.size();
    std::istringstream numbers(pdf->substr(at, 80));
    numbers.imbue(std::locale::classic());
    double em = 0;
    Vec box;
    if (!(numbers >> em >> box.x >> box.y >> box.z) || em <= 0) return {};
    pieces.push_back({pdf, static_cast<int>(pieces.size()), em * points_a_scaled_point, max(box.x / em, 0),
                      max(box.y / em, 0), max(box.z / em, 0)});
  }
  find_gaps(*pdf, pieces);
  return static_cast<size_t>(PdfFile(*pdf).page_count()) == pieces.size() ? pieces : std::vector<TexPiece>();
}

InkedPdf::InkedPdf(std::string bytes) : bytes_(std::move(bytes)) {
  for (size_t at = 0; (at = bytes_.find(placeholder_ink, at)) != std::string::npos; at += placeholder_ink.size())
    inks_.push_back(at);
}

// Poppler reads a page from the bytes each time that it draws it. As many are written, so the PDF's offsets hold.
const PdfFile& InkedPdf::in(const Vec& srgb) {
  const Vec c = max(min(srgb, splat(1.0)), splat(0.0));
  const std::string ink =
      fmt::format("{0:.4f} {1:.4f} {2:.4f} rg {0:.4f} {1:.4f} {2:.4f} RG", abs(c.x), abs(c.y), abs(c.z));
  for (const size_t at : inks_) ink.copy(&bytes_[at], placeholder_ink.size());
  return file_;
}

}  // namespace beltrace
