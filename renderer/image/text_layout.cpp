#include "image/text_layout.h"

namespace beltrace {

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
    const std::string family =
        mark.font.empty() ? usual_family(run) + (run.serif ? ",serif" : ",sans-serif") : mark.font;
    // Serif letters are smaller for their size.
    const double size =
        layout_size * PANGO_SCALE * (run.level != 0 ? 0.7 : 1) * (run.serif && mark.font.empty() ? 1.12 : 1);
    const double rise = layout_size * PANGO_SCALE * (run.level > 0 ? 0.4 : 0.2 * run.level);
    for (PangoAttribute* attribute :
         {pango_attr_family_new(family.c_str()), pango_attr_size_new_absolute(static_cast<int>(size)),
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

}  // namespace beltrace
