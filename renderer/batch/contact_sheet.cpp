#include "batch/commands.h"

#include <fmt/format.h>

#include "batch/surprises.h"
#include "image/text/fonts.h"

namespace beltrace {
namespace {

constexpr size_t most_panels = 1000;

/// Splits at the commas that are outside brackets and double quotes.
std::vector<std::string> sweep_values(const std::string& sweep) {
  const size_t equals = sweep.find('=');
  if (equals == std::string::npos)
    throw InputError("--sweep " + quote(sweep) + ": expected PATH=A,B,C, as in parameters.t=0,0.5,1");
  std::vector<std::string> values(1);
  int depth = 0;
  bool in_quotes = false;
  bool escaped = false;
  for (const char c : sweep.substr(equals + 1)) {
    const bool starts_value = depth > 0 || values.back().empty();
    if (c == '"' && !escaped) in_quotes = !in_quotes && starts_value;
    escaped = c == '\\' && !escaped;
    if (!in_quotes) depth += c == '[' || c == '{' || c == '(' ? 1 : c == ']' || c == '}' || c == ')' ? -1 : 0;
    c == ',' && depth == 0 && !in_quotes ? void(values.emplace_back()) : values.back().push_back(c);
  }
  return values;
}

void size_panels(Job& job, const Settings& scene, size_t count, SheetLayout& layout) {
  if (layout.width_in_points == 0) layout.width_in_points = scene.width_in_points.value_or(170 * 72 / 25.4);
  if (layout.columns == 0)
    layout.columns = static_cast<int>(count <= 4 ? count : std::lround(std::ceil(std::sqrt(count))));
  if (layout.dpi == 0)
    layout.dpi = scene.width_in_points && !job.options.overrides.size ? scene.encoding.dpi
                 : job.options.overrides.draft                        ? 100
                                                                      : 300;
  const double height = std::round(1.0 * layout.panel_width() * scene.render.height / scene.render.width);
  if (min(layout.panel_width(), height) < 1)
    throw InputError("the panels have no room; use fewer --columns, or a greater --width");
  require_size(layout.width(), std::ceil(static_cast<double>(count) / layout.columns) * height);
  job.options.overrides.size = {layout.panel_width(), static_cast<int>(height)};
  // A scene for print keeps its text and lines in true points. Any other is shown as it is, in small.
  if (scene.encoding.dpi > 0 || scene.render.outline.width > 0) job.options.overrides.dpi = layout.dpi;
}

/// a to z, then aa.
std::string letter(size_t index) {
  return (index >= 26 ? letter(index / 26 - 1) : "") + static_cast<char>('a' + index % 26);
}

RichText caption_of(size_t panel, const std::string& source, const Fillers& values, const SheetOptions& options) {
  RichText caption;
  if (options.layout.letters)
    caption.runs.push_back({.text = "(" + letter(panel) + (source.empty() ? ")" : ") "), .bold = true});
  try {
    caption.append((options.math    ? RichText::math
                    : options.mixed ? RichText::mixed
                                    : RichText::plain)(source, values));
  } catch (const InputError& error) {
    throw InputError("caption " + quote(source) + ": " + error.what());
  }
  return caption;
}

/// Where a panel's caption is, for messages.
Location place_of_caption(const std::string& source) {
  const std::string name = source.empty() ? "the panels' letters" : "caption " + quote(source);
  return {std::make_shared<const Source>(
      Source{name, {}, [name](int /*line*/, int /*column*/) { return std::string(name); }})};
}

}  // namespace

void render_sheet(Job& job, std::span<const int> frames, const fs::path& output, SheetOptions options,
                  const Progress& progress) {
  if (extension_of(output) != "pdf" && !is_image_name(output))
    throw InputError(output.string() + ": unknown format; end the name in .pdf, .png or .tif");
  const std::vector<std::string> values =
      options.sweep.empty() ? std::vector<std::string>(1) : sweep_values(options.sweep);
  const auto choose = [&](const std::string& value) {
    if (!options.sweep.empty()) job.timeline.set(options.sweep.substr(0, options.sweep.find('=') + 1) + value);
  };
  const size_t count = values.size() * frames.size();
  if (count > most_panels)
    throw InputError(
        fmt::format("a sheet holds at most {} panels, not {}; choose fewer with --frames", most_panels, count));
  if (options.captions.size() > 1 && options.captions.size() != count) {
    throw InputError(fmt::format("there are {} captions for {} panels; give one for all, or one for each",
                                 options.captions.size(), count));
  }
  for (const std::string& value : values) {
    choose(value);
    job.check(frames, progress);
  }
  job.require_no_input(output);
  if (options.layout.letters || !options.captions.empty()) require_fonts();  // Now, not once all is rendered.
  const Settings scene = job.timeline.check({}, job.options.overrides);
  size_panels(job, scene, count, options.layout);

  // First all that the panels must agree on, or that may fail.
  std::vector<Panel> panels;
  Typesetter captions;
  Problems problems;
  std::map<size_t, CameraFit> widest;  // By shot.
  Overrides& overrides = job.options.overrides;
  if (!options.fixed_camera) overrides.panel = CameraFit();
  for (const std::string& value : values) {
    choose(value);
    for (const int number : frames) {
      progress.poll();
      const ShotState state = job.timeline.state_at(number, overrides);
      widest[job.timeline.shots_at(number).front().shot].widen_to(state.camera_fit);
      const Fillers fillers{{"frame", std::to_string(number)},
                            {"time", fmt::format("{:.4g}", job.timeline.time_of(number))},
                            {"value", value}};
      const std::string source =
          options.captions.empty() ? "" : options.captions[panels.size() % options.captions.size()];
      RichText caption = caption_of(panels.size(), source, fillers, options);
      captions.request(caption, state.tex, place_of_caption(source));
      if (const std::string trouble = font_trouble({.text = caption}); !trouble.empty())
        problems.warn(place_of_caption(source), trouble);
      panels.push_back({{}, {}, std::move(caption)});
    }
  }
  captions.finish(problems, progress);
  problems.throw_if_any();
  for (const std::string& warning : problems.take_warnings()) progress.warn(warning);

  Surprises surprises(progress);
  size_t done = 0;
  for (const std::string& value : values) {
    choose(value);
    for (const int number : frames) {
      if (overrides.panel) overrides.panel = widest[job.timeline.shots_at(number).front().shot];
      Frame frame = job.build(number);
      Film film = job.blank_film(frame);
      const RayCounts counts = job.expose(frame, film, progress.reporting_to([&](double share) {
        progress.report((static_cast<double>(done) + share) / static_cast<double>(count));
      }));
      surprises.look_at(number, frame, film.image, counts.camera_hits > 0);
      panels[done].image = std::move(film.image);
      panels[done++].overlay = std::move(frame.overlay);
    }
  }
  Encoding encoding = scene.encoding;
  encoding.dpi = options.layout.dpi;

  write_sheet(output, panels, options.layout, encoding);
}

}  // namespace beltrace
