#include "image/canvas.h"

#include <algorithm>

#include "beltrace/error.h"
#include "image/color.h"
#include "image/tex/pdflatex.h"
#include "image/text/fonts.h"
#include "image/text/text_layout.h"

namespace beltrace {
namespace {

/// Cairo moves each glyph to a whole pixel. With this many to the em, that does not show.
constexpr double fine_em = 192;
constexpr double most_pixels = 16e6;

}  // namespace

Surface own(cairo_surface_t* surface) {
  Surface owned(surface, cairo_surface_destroy);
  if (const cairo_status_t status = cairo_surface_status(surface); status != CAIRO_STATUS_SUCCESS) {
    throw Error(std::string("cannot draw the page: ") + cairo_status_to_string(status));
  }
  return owned;
}

/// With its baseline's left end at the origin, and the label's em as the unit.
void Canvas::draw_piece(const TexPiece& given, const Vec& srgb) const {
  const auto again = set_again_.find(&given);
  const TexPiece& piece = again != set_again_.end() ? again->second : given;
  if (!piece.pdf) throw Error("a label was drawn before TeX had set it");
  const PdfFile& file = opened_.try_emplace(piece.pdf, *piece.pdf).first->second.in(srgb);
  cairo_t* cairo = get();
  cairo_save(cairo);
  cairo_scale(cairo, given.size, given.size);
  cairo_translate(cairo, -1, -1 - piece.height);
  Vec2<double> em_on_target{1, 0};
  cairo_user_to_device_distance(cairo, &em_on_target.x, &em_on_target.y);
  const Vec2<double> page{piece.width + 2, piece.height + piece.depth + 2};
  const double fine = min(min(fine_em, std::sqrt(most_pixels / (page.x * page.y))), 30'000 / max(page.x, page.y));
  if (cairo_surface_get_type(cairo_get_target(cairo)) == CAIRO_SURFACE_TYPE_PDF ||
      std::hypot(em_on_target.x, em_on_target.y) > fine / 2) {
    cairo_scale(cairo, 1 / piece.em, 1 / piece.em);
    file.draw(piece.page, cairo);
  } else {
    const Surface large = own(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, static_cast<int>(page.x * fine) + 1,
                                                         static_cast<int>(page.y * fine) + 1));
    const Canvas canvas(large);
    cairo_scale(canvas.get(), fine / piece.em, fine / piece.em);
    file.draw(piece.page, canvas.get());
    cairo_scale(cairo, 1 / fine, 1 / fine);
    cairo_set_source_surface(cairo, large.get(), 0, 0);
    cairo_paint(cairo);
  }
  cairo_restore(cairo);
}

void Canvas::share_fonts(const Overlay& marks) {
  std::map<TexSetup, std::vector<const TexPiece*>> alike;
  for (const Mark& mark : marks) {
    for (const RichText::Run& run : mark.text.runs) {
      if (run.tex && run.tex->setup) alike[*run.tex->setup].push_back(run.tex.get());
    }
  }
  for (const auto& [setup, pieces] : alike) {
    if (std::ranges::count(pieces, pieces[0]->pdf, &TexPiece::pdf) == std::ssize(pieces)) continue;
    std::vector<std::string> sources;
    for (const TexPiece* piece : pieces) sources.push_back(piece->source);
    const std::vector<TexPiece> together = typeset(setup, sources, {});
    for (size_t i = 0; i < pieces.size(); ++i) set_again_[pieces[i]] = together[i];
  }
}

void Canvas::draw(const Mark& mark) const {
  if (mark.opacity <= 0) return;
  if (!mark.text.runs.empty()) require_fonts();
  const TextBox box = lay_out(mark.text, mark.font, mark.anchor.x < 0.25 ? 0 : mark.anchor.x > 0.75 ? 1 : 0.5);
  const Vec2<double> size{box.width * mark.size, box.width > 0 ? box.depth * mark.size : 0};
  const auto set_color = [&](const Vec& srgb, double opacity) {
    cairo_set_source_rgba(get(), srgb.x, srgb.y, srgb.z, opacity);
  };
  // Parts that lie on one another must fade as one.
  const bool grouped = mark.opacity < 1 && (mark.halo || !box.insets.empty());
  const double opacity = grouped ? 1 : mark.opacity;

  if (grouped) cairo_push_group(get());
  cairo_save(get());
  cairo_translate(get(), mark.at.x, mark.at.y);
  cairo_rotate(get(), mark.angle);
  cairo_translate(get(), -size.x * mark.anchor.x, -size.y * mark.anchor.y);
  cairo_scale(get(), mark.size, mark.size);
  if (mark.halo) {
    set_color(to_srgb(*mark.halo), opacity);
    draw_halo(box);
  }
  set_color(to_srgb(mark.color), opacity);
  draw_text(box, to_srgb(mark.color));
  cairo_restore(get());
  set_color(to_srgb(mark.color), opacity);
  draw_arrow(mark, {mark.at.x + size.x * (0.5 - mark.anchor.x), mark.at.y + size.y * (0.5 - mark.anchor.y)},
             {size.x / 2, size.y / 2});
  if (!grouped) return;
  cairo_pop_group_to_source(get());
  cairo_paint_with_alpha(get(), mark.opacity);
}

void Canvas::draw_halo(const TextBox& box) const {
  box.trace(get(), true);
  for (const auto& [piece, at] : box.insets) {
    const TextBox own = TextBox::of_tex(piece);
    cairo_rectangle(get(), at.x, at.y - own.height, own.width, own.height + own.depth);
  }
  cairo_set_line_join(get(), CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(get(), 0.26);
  cairo_stroke_preserve(get());
  cairo_fill(get());
}

void Canvas::draw_text(const TextBox& box, const Vec& srgb) const {
  // On pixels, glyphs snap to the grid and a moving label would judder; outlines do not.
  const bool as_text = cairo_surface_get_type(cairo_get_target(get())) == CAIRO_SURFACE_TYPE_PDF;
  if (as_text) box.show_glyphs(get());
  box.trace(get(), !as_text);
  cairo_fill(get());
  for (const auto& [piece, at] : box.insets) {
    cairo_save(get());
    cairo_translate(get(), at.x, at.y);
    draw_piece(*piece, srgb);
    cairo_restore(get());
  }
}

/// From just outside the text's box.
void Canvas::draw_arrow(const Mark& mark, const Vec2<double>& centre, const Vec2<double>& half_size) const {
  if (!mark.arrow) return;
  const double dx = mark.arrow->x - centre.x;
  const double dy = mark.arrow->y - centre.y;
  const double reach = std::hypot(dx, dy);
  const double pad = half_size.x > 0 ? 0.2 * mark.size : 0;
  const double start =
      reach * min((half_size.x + pad) / max(abs(dx), 1e-9), (half_size.y + pad) / max(abs(dy), 1e-9));
  if (start >= reach) return;
  const double w = mark.line_width / 2;
  const double neck = max(reach - 14 * w, start);
  cairo_save(get());
  cairo_translate(get(), centre.x, centre.y);
  cairo_rotate(get(), atan2(dy, dx));
  cairo_move_to(get(), start, w);
  for (const auto& [x, y] : {Vec2<double>{neck, w},
                             {neck - 2 * w, 5 * w},
                             {reach, 0},
                             {neck - 2 * w, -5 * w},
                             {neck, -w},
                             {start, -w}}) {
    cairo_line_to(get(), x, y);
  }
  cairo_fill(get());
  cairo_restore(get());
}

}  // namespace beltrace
