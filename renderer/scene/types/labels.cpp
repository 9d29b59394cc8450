#include "scene/types/sections.h"

#include <fmt/format.h>

#include <algorithm>

#include "image/text/fonts.h"

namespace beltrace {
namespace {

constexpr size_t longest_label = 5000;

Label::Place read_place(ShotReader& reader, const Properties& props, std::string_view key) {
  if (props.example(key).items.size() != 2) return {props.vector(key), true};
  const std::vector<double> share = reader.numbers(props[key], 2, {-10, 10});
  return {{share[0], share[1], 0}};
}

/// As "\frac" and "\theta" have, in double quotes.
bool has_spoilt_command(std::string_view source) {
  const auto spoilt = [](char c, char next) {
    return static_cast<unsigned char>(c) < ' ' && c != '\n' && next >= 'a' && next <= 'z';
  };
  return std::ranges::adjacent_find(source, spoilt) != source.end();
}

Fillers read_values(ShotReader& reader, const Properties& props) {
  Fillers values;
  if (props.has("values") && !props["values"].is_map())
    props.error("values", "expected names with numbers, such as {t: time/4}");
  const int digits = props.integer("digits");
  for (const Value::Entry& entry : props["values"].entries) {
    const double x = reader.number(*entry.value);
    const std::string shown = fmt::format("{:.{}f}", abs(x), digits);
    values[entry.key] = (x < 0 && shown.find_first_not_of("0.") != std::string::npos ? "\u2212" : "") + shown;
  }
  return values;
}

RichText read_text(ShotReader& reader, const Properties& props) {
  const Fillers values = read_values(reader, props);
  RichText text;
  for (const auto& [name, read] :
       {std::pair{"text", &RichText::plain}, {"math", &RichText::math}, {"mixed", &RichText::mixed}}) {
    const std::string source = props.text(name);
    if (source.size() > longest_label) {
      props.error(name, fmt::format("a label has at most {} characters; shorten it", longest_label));
    } else if (name != std::string_view("text") && has_spoilt_command(source)) {
      props.error(name,
                  "double quotes have made a control character of a backslash and a letter; use single quotes");
    } else {
      report_at(reader, props[name].where, [&, read = read] { text.append(read(source, values)); });
    }
  }
  for (RichText::Run& run : text.runs) {
    run.bold = props.flag("bold");
    run.italic = props.flag("italic");
  }
  return text;
}

/// So that a changing number does not run TeX at each frame, even if the frames are asked for one by one.
void request_ahead(ShotReader& reader, const Properties& props, const Label& label) {
  constexpr int most_frames = 240;
  RichText now = label.mark.text;
  if (!reader.request_tex(now, label)) return;
  const Problems before = reader.problems;  // A later frame's mistakes are for its own reading.
  const Clock clock = reader.clock();
  const double frame = std::round(clock.time * clock.fps);
  for (int i = 1; i <= most_frames && frame + i < clock.duration * clock.fps; ++i) {
    RichText text = reader.at_time((frame + i) / clock.fps, [&] { return read_text(reader, props); });
    if (reader.problems.count() > before.count()) break;
    reader.request_tex(text, label);
  }
  reader.problems = before;
}

}  // namespace

const Family& label_family() {
  static const Family family{
      {"label",
       "Text or an arrow on top of the picture. A place is `[x, y]`, as shares of the picture from its top left, "
       "or a point `[x, y, z]`.",
       {{"text", "text", "", "Shown just as it is."},
        {"math", "text", "", "LaTeX's mathematics, with no dollars, in single quotes. It is shown after `text`."},
        {"mixed", "text", "", "Words with `$...$` among them, shown after those."},
        {"values", "number{}", "", "Each `{name}` in the text that is listed here shows its number."},
        {"digits", "integer", "2", "After the point, in those numbers.", between(0, 15)},
        {"at", "any", "[0.5, 0.92]", "Its place."},
        {"offset", "pair", "[0, 0]", "Points to the right and down from there.", between(-1e4, 1e4)},
        {"anchor", "top_left|top|top_right|left|center|right|bottom_left|bottom|bottom_right", "center",
         "The part of the text that is at the place."},
        {"arrow_to", "any", "", "A place to draw an arrow to."},
        {"line_width", "length", "", "Of the arrow; by default, a fourteenth of the size.", between(0.01, 100)},
        {"size", "length", "", "Of the text; by default, `image.text_size`.", between(0.1, 2000)},
        {"font", "text", "", "A family; by default Liberation Sans, and Liberation Serif for `math`."},
        {"bold", "flag", "false", "Bold."},
        {"italic", "flag", "false", "Italic."},
        {"color", "color", "", "By default, dark on a light background and light on a dark one."},
        {"halo", "flag", "false", "A border in the background's colour, to keep it clear of lines."},
        {"hide_with_point", "flag", "false",
         "Hides it while its point, or else its arrow's, is behind something that is not see-through."},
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
  label.has_halo = props.flag("halo");
  label.hides = props.flag("hide_with_point");
  if (label.hides && !label.place.in_space && !(label.arrow && label.arrow->in_space))
    props.error("hide_with_point", "this label has no point; give `at` or `arrow_to` as [x, y, z]");
  label.where = value.where;
  for (const std::string_view key : {"font", "mixed", "math"}) {
    if (props.has(key)) label.where = props[key].where;
  }
  if (props.has("values") && reader.shows_labels()) request_ahead(reader, props, label);
  reader.add_label(std::move(label));
}

void prepare_labels(ShotReader& reader) {
  if (!reader.shows_labels()) return;
  for (Label& label : reader.gathered.labels) {
    reader.request_tex(label.mark.text, label);
    const Location& where = label.where.source ? label.where : reader.scene().where;
    try {
      if (const std::string trouble = font_trouble(label.mark); !trouble.empty())
        reader.problems.warn(where, trouble);
    } catch (const Error& no_fonts) {
      return reader.problems.error(where, no_fonts.what());
    }
  }
}

}  // namespace beltrace
