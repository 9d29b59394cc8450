#include "image/canvas.h"

#include <pango/pangocairo.h>

#include "beltrace/error.h"
#include "image/color.h"

namespace beltrace {
namespace {

/// Text is laid out at this size and scaled, so that its shape is the same at any resolution.
constexpr double layout_size = 100;

using Layout = std::unique_ptr<PangoLayout, decltype(&g_object_unref)>;

Layout lay_out(const Mark& mark) {
  PangoContext* context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  pango_context_set_language(context, pango_language_from_string("en"));  // Not the locale's.
  Layout layout(pango_layout_new(context), g_object_unref);
  g_object_unref(context);

  std::string text;
  PangoAttrList* attributes = pango_attr_list_new();
  for (const RichText::Run& run : mark.text.runs) {
    const auto start = static_cast<guint>(text.size());
    const std::unique_ptr<gchar, decltype(&g_free)> valid(
        g_utf8_make_valid(run.text.data(), static_cast<gssize>(run.text.size())), g_free);
    text += valid.get();
    const char* usual = run.serif ? "Liberation Serif,serif" : "Liberation Sans,sans-serif";
    // Serif letters are smaller for their size.
    const double size =
        layout_size * PANGO_SCALE * (run.level != 0 ? 0.7 : 1) * (run.serif && mark.font.empty() ? 1.12 : 1);
    const double rise = layout_size * PANGO_SCALE * (run.level > 0 ? 0.4 : 0.2 * run.level);
    for (PangoAttribute* attribute : {pango_attr_family_new(mark.font.empty() ? usual : mark.font.c_str()),
                                      pango_attr_size_new_absolute(static_cast<int>(size)),
                                      pango_attr_style_new(run.italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL),
                                      pango_attr_weight_new(run.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL),
                                      pango_attr_rise_new(static_cast<int>(rise))}) {
      attribute->start_index = start;
      attribute->end_index = static_cast<guint>(text.size());
      pango_attr_list_change(attributes, attribute);
    }
  }
  pango_layout_set_text(layout.get(), text.data(), static_cast<int>(text.size()));
  pango_layout_set_attributes(layout.get(), attributes);
  pango_attr_list_unref(attributes);
  pango_layout_set_alignment(layout.get(), mark.anchor.x < 0.25   ? PANGO_ALIGN_LEFT
                                           : mark.anchor.x > 0.75 ? PANGO_ALIGN_RIGHT
                                                                  : PANGO_ALIGN_CENTER);
  return layout;
}

}  // namespace

Surface own(cairo_surface_t* surface) {
  Surface owned(surface, cairo_surface_destroy);
  if (const cairo_status_t status = cairo_surface_status(surface); status != CAIRO_STATUS_SUCCESS) {
    throw Error(std::string("cannot draw the page: ") + cairo_status_to_string(status));
  }
  return owned;
}

void Canvas::draw(const Mark& mark) const {
  if (mark.opacity <= 0) return;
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
