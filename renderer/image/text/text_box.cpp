#include "image/text/text_box.h"

#include "image/tex/piece.h"

namespace beltrace {
namespace {

/// Words are laid out at this size and scaled, so that their shape is the same at any resolution.
constexpr double layout_size = 100;

PangoLayout* new_layout() {
  PangoContext* context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  pango_context_set_language(context, pango_language_from_string("en"));  // Not the locale's.
  PangoLayout* layout = pango_layout_new(context);
  g_object_unref(context);
  return layout;
}

TextBox::Point moved(const TextBox::Point& p, const TextBox::Point& by) { return {p.x + by.x, p.y + by.y}; }

void use_glyphs(const TextBox& box, cairo_t* cairo, void (*use)(cairo_t*, PangoLayout*)) {
  for (const auto& [layout, corner, scale] : box.glyphs) {
    cairo_save(cairo);
    cairo_move_to(cairo, corner.x, corner.y);
    cairo_scale(cairo, scale, scale);
    use(cairo, layout.get());
    cairo_restore(cairo);
  }
}

}  // namespace

TextBox TextBox::of_words(const std::string& text, const Face& face, Fit fit) {
  const std::shared_ptr<PangoLayout> layout(new_layout(), g_object_unref);
  PangoFontDescription* font = pango_font_description_new();
  pango_font_description_set_family(font, face.family.c_str());
  pango_font_description_set_absolute_size(font, layout_size * PANGO_SCALE);
  pango_font_description_set_style(font, face.italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
  pango_font_description_set_weight(font, face.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description(layout.get(), font);
  pango_font_description_free(font);
  const std::unique_ptr<gchar, decltype(&g_free)> valid(
      g_utf8_make_valid(text.data(), static_cast<gssize>(text.size())), g_free);
  pango_layout_set_text(layout.get(), valid.get(), -1);

  PangoRectangle ink;
  PangoRectangle lines;
  pango_layout_get_extents(layout.get(), &ink, &lines);
  const PangoRectangle& counted = fit == Fit::ink ? ink : lines;
  const int baseline = pango_layout_get_baseline(layout.get());
  const double unit = face.size / (layout_size * PANGO_SCALE);
  return {.width = lines.width * unit,
          .height = (baseline - counted.y) * unit,
          .depth = (counted.y + counted.height - baseline) * unit,
          .ink_left = ink.x * unit,
          .ink_right = (ink.x + ink.width) * unit,
          .glyphs = {{layout, {0, -baseline * unit}, face.size / layout_size}}};
}

TextBox TextBox::of_tex(const std::shared_ptr<const TexPiece>& piece) {
  return {.width = piece->width * piece->size,
          .height = piece->height * piece->size,
          .depth = piece->depth * piece->size,
          .insets = {{piece, {0, 0}}}};
}

void TextBox::put(const TextBox& other, const Point& at) {
  width = max(width, at.x + other.width);
  height = max(height, other.height - at.y);
  depth = max(depth, other.depth + at.y);
  for (const Glyphs& each : other.glyphs) glyphs.push_back({each.layout, moved(each.corner, at), each.scale});
  for (const Inset& each : other.insets) insets.push_back({each.piece, moved(each.at, at)});
  for (const auto& polygon : other.polygons) {
    for (Point& corner : polygons.emplace_back(polygon)) corner = moved(corner, at);
  }
}

void TextBox::add_polygon(std::vector<Point> corners) {
  for (const auto& [x, y] : corners) put({}, {x, y});
  polygons.push_back(std::move(corners));
}

void TextBox::trace(cairo_t* cairo, bool with_glyphs) const {
  if (with_glyphs) use_glyphs(*this, cairo, pango_cairo_layout_path);
  for (const auto& polygon : polygons) {
    cairo_new_sub_path(cairo);
    for (const auto& [x, y] : polygon) cairo_line_to(cairo, x, y);
    cairo_close_path(cairo);
  }
}

void TextBox::show_glyphs(cairo_t* cairo) const {
  use_glyphs(*this, cairo, pango_cairo_show_layout);
  cairo_new_path(cairo);
}

}  // namespace beltrace
