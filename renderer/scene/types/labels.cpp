#include "scene/types/labels.h"

#include <fmt/format.h>

#include "image/fonts.h"

namespace beltrace {
namespace {

constexpr size_t longest_label = 5000;

Label::Place read_place(ShotReader& reader, const Properties& props, std::string_view key) {
  if (props.example(key).items.size() != 2) return {props.vector(key), true};
  const std::vector<double> share = reader.numbers(props[key], 2, {-10, 10});
  return {{share[0], share[1], 0}};
}

RichText read_text(ShotReader& reader, const Properties& props) {
  std::map<std::string, std::string> values;
  if (props.has("values") && !props["values"].is_map())
    props.error("values", "expected names with numbers, such as {t: time/4}");
  const int digits = props.integer("digits");
  for (const Value::Entry& entry : props["values"].entries) {
    const double x = reader.number(*entry.value);
    const std::string shown = fmt::format("{:.{}f}", abs(x), digits);
    values[entry.key] = (x < 0 && shown.find_first_not_of("0.") != std::string::npos ? "\u2212" : "") + shown;
  }
  RichText text;
  for (const std::string_view key : {"text", "math"}) {
    const std::string filled = fill_in(props.text(key), values);
    if (filled.size() > longest_label)
      props.error(key, fmt::format("a label has at most {} characters; shorten it", longest_label));
    if (filled.empty() || filled.size() > longest_label) continue;
    const RichText more = key == "math" ? RichText::math(filled) : RichText::plain(filled);
    text.runs.insert(text.runs.end(), more.runs.begin(), more.runs.end());
  }
  for (RichText::Run& run : text.runs) {
    run.bold = props.flag("bold") || run.bold;
    run.italic = props.flag("italic") || run.italic;
  }
  return text;
}

}  // namespace

const Family& label_family() {
  static const Family family{
      {"label",
       "Text or an arrow on top of the picture. A place is `[x, y]`, as shares of the picture from its top left, "
       "or a point `[x, y, z]`.",
       {{"text", "text", "", "Shown just as it is."},
        {"math", "text", "",
         "Shown after `text`, with letters in italics, `_` and `^` for scripts, `\\theta` and the like, "
         "`\\text{...}` and `\\mathbf{...}`."},
        {"values", "number{}", "", "Each `{name}` in the text that is listed here shows its number."},
        {"digits", "integer", "2", "After the point, in those numbers.", {0, 15}},
        {"at", "any", "[0.5, 0.92]", "Its place."},
        {"offset", "pair", "[0, 0]", "Points to the right and down from there.", {-1e4, 1e4}},
        {"anchor", "top_left|top|top_right|left|center|right|bottom_left|bottom|bottom_right", "center",
         "The part of the text that is at the place."},
        {"arrow_to", "any", "", "A place to draw an arrow to."},
        {"line_width", "length", "", "Of the arrow; by default, a fourteenth of the size.", {0.01, 100}},
        {"size", "length", "", "Of the text; by default, `image.text_size`.", {0.1, 2000}},
        {"font", "text", "", "A family; by default Liberation Sans, and Liberation Serif for `math`."},
        {"bold", "flag", "false", "Bold."},
        {"italic", "flag", "false", "Italic."},
        {"color", "color", "", "By default, dark on a light background and light on a dark one."},
        {"opacity", "number", "1", "Key it to fade.", unit_range},
        {"name", "text", "", "For `--set`."}}}};
  return family;
}

void read_label(ShotReader& reader, const Value& value) {
  const Properties props(reader, value, label_family());
  const std::div_t anchor = std::div(props.choice<int>("anchor"), 3);
  Label label{{.text = read_text(reader, props),
               .anchor = {anchor.rem / 2.0, anchor.quot / 2.0},
               .size = props.has("size") ? props.points("size") : 0,
               .font = props.text("font"),
               .color = props.has("color") ? props.color("color") : Color(),
               .opacity = props.number("opacity"),
               .line_width = props.has("line_width") ? props.points("line_width") : 0},
              read_place(reader, props, "at")};
  if (props.has("arrow_to")) label.arrow = read_place(reader, props, "arrow_to");
  label.offset = props.pair("offset");
  label.has_color = props.has("color");
  label.where = props.has("font") ? props["font"].where : value.where;
  reader.labels.push_back(std::move(label));
}

void check_fonts(ShotReader& reader) {
  for (const Label& label : reader.labels) {
    const Location& where = label.where.source ? label.where : reader.shot.where;
    try {
      if (const std::string trouble = font_trouble(label.mark); !trouble.empty())
        reader.problems.warn(where, trouble);
    } catch (const Error& no_fonts) {
      return reader.problems.error(where, no_fonts.what());
    }
  }
}

Overlay place_labels(const std::vector<Label>& labels, const Camera& camera, const RenderSettings& settings,
                     double pixels_per_point, double text_size) {
  const auto on_picture = [&](const Label::Place& place) -> std::optional<Vec2<double>> {
    if (!place.in_space) return Vec2<double>{place.at.x * settings.width, place.at.y * settings.height};
    const Vec film = camera.project(place.at);
    if (!(film.z > 0 && abs(film.x) + abs(film.y) < 100)) return std::nullopt;
    return Vec2<double>{(settings.width + film.x * settings.height) / 2, (1 - film.y) * settings.height / 2};
  };
  const bool dark = settings.backdrop == Backdrop::color && luminance(settings.background) < 0.18;
  Overlay overlay;
  for (const Label& label : labels) {
    const auto at = on_picture(label.place);
    if (!at) continue;
    Mark mark = label.mark;
    mark.at = {at->x + label.offset.x * pixels_per_point, at->y + label.offset.y * pixels_per_point};
    if (label.arrow) mark.arrow = on_picture(*label.arrow);
    mark.size = (mark.size > 0 ? mark.size : text_size) * pixels_per_point;
    mark.line_width = mark.line_width > 0 ? mark.line_width * pixels_per_point : mark.size / 14;
    if (!label.has_color) mark.color = dark ? splat(0.85) : Color();
    overlay.push_back(std::move(mark));
  }
  return overlay;
}

}  // namespace beltrace
