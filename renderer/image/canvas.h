// What overlays and sheets share of Cairo and Pango.
#pragma once

#include <cairo.h>

#include <memory>

#include "image/overlay.h"
#include "image/tex/inked_pdf.h"
#include "image/tex/piece.h"
#include "image/text/text_box.h"

namespace beltrace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Takes the surface over. Throws Error if it could not be made.
Surface own(cairo_surface_t* surface);

class Canvas {
 public:
  explicit Canvas(const Surface& surface) : cairo_(cairo_create(surface.get()), cairo_destroy) {}

  cairo_t* get() const { return cairo_.get(); }
  void draw(const Mark& mark) const;
  /// If TeX set these in several runs, has it set them again in one, so that a PDF holds each font once.
  void share_fonts(const Overlay& marks);

 private:
  void draw_piece(const TexPiece& given, const Vec& srgb) const;
  void draw_halo(const TextBox& box) const;
  void draw_text(const TextBox& box, const Vec& srgb) const;
  void draw_arrow(const Mark& mark, const Vec2<double>& centre, const Vec2<double>& half_size) const;

  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo_;
  std::map<const TexPiece*, TexPiece> set_again_;
  mutable std::map<std::shared_ptr<const std::string>, InkedPdf> opened_;
};

}  // namespace beltrace
