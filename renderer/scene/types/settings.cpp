#include "scene/types/settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "image/decode.h"

namespace beltrace {
namespace {

constexpr double draft_pixels = 400 * 300;
constexpr int draft_samples = 4;
/// A picture with no physical size counts as this many points high, so text keeps its share at any size.
constexpr double nominal_height = 360;

void read_size(const Properties& image, const Overrides& overrides, Settings& settings) {
  image.exclusive({"size", "width"});
  image.exclusive({"size", "height"});
  const bool physical = image.has("width") || image.has("height");
  const double dpi = image.number("dpi");
  Vec2<double> size = image.pair("size");
  if (size.x != floor(size.x) || size.y != floor(size.y)) image.error("size", "pixels come whole; round the size");
  if (physical) {
    for (const std::string_view key : {"width", "height"}) {
      if (image.has(key) && !parse_length(image[key].text, false))
        image.error(key, "this needs a unit; write 85mm, 8.5cm, 3.3in or 240pt, or give pixels as size: [w, h]");
    }
    const double width = image.has("width") ? image.points("width") : image.points("height") * size.x / size.y;
    const double height = image.has("height") ? image.points("height") : width * size.y / size.x;
    size = {max(std::round(width * dpi / 72), 1), max(std::round(height * dpi / 72), 1)};
    settings.width_in_points = width;
  }
  try {
    require_size(size.x, size.y);
  } catch (const InputError& error) {
    image.error(physical ? "width" : "size", error.what());
    size = {16, 16};
  }

  if (overrides.size) require_size(overrides.size->x, overrides.size->y);
  Vec2<double> actual = overrides.size ? Vec2<double>{1.0 * overrides.size->x, 1.0 * overrides.size->y} : size;
  if (const double shrink = std::sqrt(draft_pixels / (size.x * size.y));
      overrides.draft && !overrides.size && shrink < 1) {
    actual = {max(std::round(size.x * shrink), 1), max(std::round(size.y * shrink), 1)};
  }
  settings.render.width = static_cast<int>(actual.x);
  settings.render.height = static_cast<int>(actual.y);
  const double scale = min(actual.x / size.x, actual.y / size.y);
  settings.encoding.dpi = overrides.dpi.value_or(physical || image.has("dpi") ? dpi * scale : 0);
  settings.pixels_per_point =
      settings.encoding.dpi > 0 ? settings.encoding.dpi / 72 : size.y * scale / nominal_height;
  settings.text_size = image.has("text_size") ? image.points("text_size") : settings.encoding.dpi > 0 ? 9 : 15;
}

void read_image_section(Evaluation& evaluation, const Properties& image, Settings& settings) {
  RenderSettings& render = settings.render;
  const std::string background = fold(image["background"].text);
  render.backdrop = background == "transparent" ? Backdrop::transparent
                    : background == "sky"       ? Backdrop::sky
                                                : Backdrop::color;
  if (render.backdrop == Backdrop::color) settings.encoding.flat = render.background = image.color("background");
  render.filter = image.choice<Filter>("filter");
  for (const Value* pass : image.list("passes"))
    *render.passes.by_name().at(image.choice_text("passes", *pass)) = true;
  render.gain = std::exp2(image.number("exposure"));
  render.filmic = image.is("tone", "filmic");
  if (image.has("outline")) {
    const Properties outline(evaluation, image["outline"], outline_family());
    render.outline = {min(outline.points("width") * settings.pixels_per_point, 100), outline.color("color"),
                      outline.angle("crease")};
  }
  settings.encoding.transparent = render.backdrop == Backdrop::transparent;
  settings.encoding.dither = image.flag("dither");
  settings.encoding.bits = image.has("bits") ? 8 << image.choice<int>("bits") : 0;
}

}  // namespace

void require_size(double width, double height) {
  if (min(width, height) >= 1 && max(width, height) <= max_side && width * height <= max_pixels) return;
  throw InputError(fmt::format(
      "a picture of {:.0f}x{:.0f} is past the limits; keep each side from 1 to {}, and the whole under {} pixels",
      width, height, max_side, max_pixels));
}

const Family& image_family() {
  static const Family family{
      {"image",
       "The picture.",
       {{"size", "pair", "[960, 720]", "Width and height in pixels.", between(1, 1e9)},
        {"width", "length", "", "A physical width, in place of `size`.", between(1, 1e5)},
        {"height", "length", "", "A physical height; by default, three quarters of the width.", between(1, 1e5)},
        {"dpi", "number", "300",
         "Stored in the file if it or a physical size is given. If not, the picture counts as 360pt high.",
         between(1, 1e5)},
        {"background", "any", R"("#eeece8")", "A colour, which comes out exactly; `transparent`; or `sky`."},
        {"filter", "box|gaussian", "gaussian", "The pixel filter."},
        {"exposure", "number", "0", "In stops.", between(-60, 60)},
        {"tone", "none|filmic", "none", "`filmic` rolls highlights off gently."},
        {"bits", "8|16|32", "",
         "A channel. PNG and TIFF have 8 or 16, by default 8; EXR has 16 or 32, by default 32."},
        {"dither", "flag", "true", "Hides banding in 8-bit files."},
        {"passes", "depth|normal|albedo|id|steps[]", "", "More channels for EXR."},
        {"outline", "outline", "", "Silhouette and crease lines."},
        {"text_size", "length", "",
         "Of labels; by default 9pt in a picture with a physical size, and otherwise 15pt.", between(0.1, 2000)}}}};
  return family;
}

const Family& outline_family() {
  static const Family family{
      {"outline",
       "Lines on silhouettes and creases.",
       {{"width", "length", "0.5pt", "0 turns them off.", between(0, 20)},
        {"color", "color", "black", "Their colour."},
        {"crease", "number", "40", "Faces that meet at more than this get a line.", between(1, 180)}}}};
  return family;
}

const Family& render_family() {
  static const Family family{
      {"render",
       "Quality.",
       {{"integrator", "direct|path", "path", "`direct` is direct light with shadows, and mirror and glass rays."},
        {"samples", "integer", "64", "A pixel; the most, if `noise` is given.", between(1, max_samples)},
        {"bounces", "integer", "12", "The most times that light bounces before the surface that it lights.",
         between(0, 1000)},
        {"noise", "number", "0",
         "A pixel stops, after 32 samples, when its standard error in display values is below this. Try 0.005.",
         unit_range},
        {"denoise", "flag", "false", "Filters out the grain, so that far fewer samples will do."},
        {"clamp", "number", "0",
         "If set, limits what one bounced sample adds. It removes fireflies, and dims caustics.", not_negative},
        {"seed", "integer", "0", "Another gives other noise.", between(0, 2147483647)},
        {"tolerance", "number", "0.0002", "No ray passes solid deeper than this share of an object's radius.",
         between(1e-7, 0.1)},
        {"mesh_tolerance", "number", "0.0005", "How far a deformed mesh may stray, as a share of its radius.",
         between(1e-9, 0.1)},
        {"shutter_steps", "integer", "16", "The instants in a blurred frame, rounded down to a power of two.",
         between(1, 256)}}}};
  return family;
}

Settings read_settings(Evaluation& evaluation, const Properties& image, const Properties& render,
                       const Overrides& overrides) {
  Settings settings;
  read_size(image, overrides, settings);
  read_image_section(evaluation, image, settings);
  RenderSettings& out = settings.render;
  out.integrator = render.choice<Integrator>("integrator");
  out.samples = render.integer("samples");
  out.bounces = render.integer("bounces");
  out.noise = render.number("noise");
  out.clamp = render.number("clamp");
  out.seed = static_cast<uint32_t>(render.integer("seed"));
  settings.trace.tolerance = render.number("tolerance");
  settings.trace.mesh_tolerance = render.number("mesh_tolerance");
  settings.shutter_steps = render.integer("shutter_steps");
  if (overrides.draft) {
    out.samples = std::min(out.samples, draft_samples);
    out.bounces = std::min(out.bounces, 5);
    out.clamp = 4;
    settings.shutter_steps = 1;
    settings.trace.mesh_tolerance = max(settings.trace.mesh_tolerance, 2e-3);
  }
  out.samples = overrides.samples.value_or(out.samples);
  settings.trace.mesh_tolerance = overrides.mesh_tolerance.value_or(settings.trace.mesh_tolerance);
  out.denoise = overrides.denoise.value_or(overrides.draft || render.flag("denoise"));
  return settings;
}

}  // namespace beltrace
