#include "image/canvas.h"

#include <algorithm>

#include "beltrace/error.h"
#include "image/color.h"
#include "image/fonts.h"
#include "image/text_layout.h"

namespace beltrace {

Surface own(cairo_surface_t* surface) {
  Surface owned(surface, cairo_surface_destroy);
  if (const cairo_status_t status = cairo_surface_status(surface); status != CAIRO_STATUS_SUCCESS) {
    throw Error(std::string("cannot draw the page: ") + cairo_status_to_string(status));
  }
  return owned;
}

void Canvas::draw(const Mark& mark) const {
  if (mark.opacity <= 0) return;
  if (std::ranges::any_of(mark.text.runs, [](const RichText::Run& run) { return !run.text.empty(); }))
    require_fonts();
  const Layout layout = lay_out(mark);
  PangoRectangle extent;
  pango_layout_get_extents(layout.get(), nullptr, &extent);
  const double scale = mark.size / layout_size;
  const Vec2<double> size{scale * extent.width / PANGO_SCALE,
                          extent.width > 0 ? scale * extent.height / PANGO_SCALE : 0};

  const Vec color = to_srgb(mark.color);
  cairo_set_source_rgba(get(), color.x, color.y, color.z, mark.opacity);
  cairo_save(get());
  cairo_translate(get(), mark.at.x, mark.at.y);
  cairo_rotate(get(), mark.angle);
  cairo_move_to(get(), -size.x * mark.anchor.x, -size.y * mark.anchor.y);
  cairo_scale(get(), scale, scale);
  // On pixels, glyphs snap to the grid and a moving label would judder; outlines do not.
  if (cairo_surface_get_type(cairo_get_target(get())) != CAIRO_SURFACE_TYPE_PDF) {
    pango_cairo_layout_path(get(), layout.get());
    cairo_fill(get());
  } else {
    pango_cairo_show_layout(get(), layout.get());
  }
  cairo_restore(get());
  draw_arrow(mark, {mark.at.x + size.x * (0.5 - mark.anchor.x), mark.at.y + size.y * (0.5 - mark.anchor.y)},
             {size.x / 2, size.y / 2});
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
