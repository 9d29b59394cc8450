#include "cli/arguments.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>

#include "beltrace/version.h"

namespace beltrace {
namespace {

std::vector<int> whole_numbers(const std::string& option, const std::string& text, size_t count,
                               std::string_view separators, std::string_view example) {
  std::vector<int> numbers;
  const char* at = text.data();
  const char* end = at + text.size();
  for (int n = 0; numbers.size() < count; ++at) {
    const auto [after, error] = std::from_chars(at, end, n);
    const bool last = numbers.size() + 1 == count;
    if (error != std::errc() ||
        (last ? after != end : after == end || separators.find(*after) == std::string_view::npos)) {
      throw InputError(fmt::format("{} {}: expected {}", option, quote(text), example));
    }
    numbers.push_back(n);
    at = after;
  }
  return numbers;
}

template <class Use>
CLI::Option* add(CLI::App& app, const std::string& name, const std::string& type, const std::string& help,
                 const Use& use) {
  return app.add_option_function<std::string>(name, use, help)->type_name(type);
}

/// In decimal even with a leading zero, which CLI11 would read as octal.
template <class Target>
void add_count(CLI::App& app, const std::string& name, Target& target, int least, int most,
               const std::string& help) {
  add(app, name, "N", help, [=, &target](const std::string& text) {
    const std::string expected = fmt::format("a whole number from {} to {}", least, most);
    const int n = whole_numbers(name, text, 1, "", expected)[0];
    if (n < least || n > most) throw InputError(fmt::format("{} {}: expected {}", name, n, expected));
    target = n;
  });
}

template <class Target>
void add_number(CLI::App& app, const std::string& name, Target& target, double least, double most,
                const std::string& help) {
  add(app, name, "X", help, [=, &target](const std::string& text) {
    double x = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), x);
    if (error != std::errc() || end != text.data() + text.size() || !(x >= least && x <= most)) {
      throw InputError(fmt::format("{} {}: expected a number from {:g} to {:g}, with a point in decimals", name,
                                   quote(text), least, most));
    }
    target = x;
  });
}

void add_length(CLI::App& app, const std::string& name, double& points, double least, const std::string& help) {
  add(app, name, "LENGTH", help, [=, &points](const std::string& text) {
    points = parse_length(text, false).value_or(-1);
    if (points < least || points > 1e4)
      throw InputError(fmt::format("{} {}: expected a length such as 85mm, 3.3in or 9pt", name, quote(text)));
  });
}

void add_frames(CLI::App& app, Arguments& a) {
  add(app, "--frames", "SPEC", "Such as 7, 1-100, 1-100x5 or 1,5,9. By default, all",
      [&a](const std::string& text) { a.frames = text; });
}

void add_settings(CLI::App& app, Arguments& a) {
  app.add_option("--set", a.settings, "Changes a value of the scene; may be repeated")
      ->type_name("PATH=VALUE")
      ->allow_extra_args(false);
}

void add_threads(CLI::App& app, Arguments& a) {
  add_count(app, "--threads", a.threads, 0, max_threads, "By default, as many as the process may use");
}

void add_machine_options(CLI::App& app, Arguments& a) {
  app.add_option("--simd", a.job.simd, "Pins the instruction set, so that unlike machines give the same bits")
      ->check(CLI::IsMember({"auto", "avx512", "avx2", "sse4", "neon", "native"}));
  add_threads(app, a);
}

CLI::App& scene_command(CLI::App& app, Arguments& a, const std::string& name, const std::string& help,
                        const std::string& examples) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer("Examples:\n" + examples);
  command.add_option("SCENE", a.input, "A YAML or JSON file; or a mesh or a grid, by itself")
      ->required()
      ->type_name("");
  add_frames(command, a);
  add_settings(command, a);
  command.add_flag("-q,--quiet", a.quiet, "Shows only warnings and errors");
  return command;
}

void add_pixel_options(CLI::App& app, Arguments& a, bool croppable = true) {
  add(app, "--size", "WxH", "In pixels", [&a](const std::string& text) {
    const std::vector<int> n = whole_numbers("--size", text, 2, "xX", "WxH, as in 1920x1080");
    a.job.overrides.size = {n[0], n[1]};
  });
  add_count(app, "--samples", a.job.overrides.samples, 1, max_samples, "A pixel");
  app.add_flag("--draft", a.job.overrides.draft, "Small, with few samples, and denoised");
  app.add_flag_function(
         "--denoise,!--no-denoise", [&a](int64_t votes) { a.job.overrides.denoise = votes > 0; },
         "Filters out the grain, or not, whatever the scene says")
      ->take_last();
  if (croppable) {
    add(app, "--crop", "X,Y,W,H", "Renders only these pixels", [&a](const std::string& text) {
      const std::vector<int> n = whole_numbers("--crop", text, 4, ",", "X,Y,W,H, as in 0,0,960,540");
      a.job.crop = {n[0], n[1], n[2], n[3]};
    });
  }
  add(app, "--tracer", "NAME", "paper is plain sphere tracing, for comparison", [&a](const std::string& text) {
    a.job.tracer = text == "paper" ? Tracer::paper : Tracer::fast;
  })->check(CLI::IsMember({"fast", "paper"}));
  add_machine_options(app, a);
}

void add_progress(CLI::App& app, Arguments& a) {
  app.add_option("--progress", a.progress, "auto is a bar on a terminal, and plain elsewhere")
      ->check(CLI::IsMember({"auto", "bar", "plain", "json"}));
}

CLI::Option* add_output(CLI::App& app, Arguments& a, const std::string& help) {
  return app.add_option("-o,--output", a.output, help)->type_name("OUT");
}

void add_render(CLI::App& app, Arguments& a) {
  CLI::App& c = scene_command(app, a, "render", "Renders frames, or a video",
                              "  beltrace render belt.yaml -o belt.png --frames 12\n"
                              "  beltrace render belt.yaml -o 'frames/####.exr' --skip-existing\n"
                              "  beltrace render belt.yaml -o belt.mp4 --set render.samples=256");
  add_output(c, a,
             ".png, .exr, .tif, .jpg or .pdf, with ####, %04d or $F4 for the frame; or .mp4, .webm, .gif or .mov");
  add_pixel_options(c, a);
  add_progress(c, a);
  add(c, "--chunk", "I/N", "Only the Ith of N runs of the frames, counting from 1",
      [&a](const std::string& text) { a.chunk = text; });
  c.add_flag("--skip-existing", a.sequence.skip_existing, "Keeps frames that are whole and up to date");
  add_number(c, "--checkpoint", a.sequence.checkpoint_seconds, 0, 1e9,
             "Seconds between checkpoints of a long frame; by default 60");
  c.add_option("--stats", a.stats, "Writes times and counts as JSON")->type_name("FILE");
  c.add_flag("--watch", a.watch, "Makes a draft of one frame each time that the scene is saved");
}

void add_view(CLI::App& app, Arguments& a) {
  CLI::App& c = *app.add_subcommand("view", "Shows a scene in your browser, to turn, play and edit");
  c.footer(
      "Examples:\n  beltrace view\n  beltrace view belt.yaml\n  beltrace view hypercube.off\n  beltrace view "
      "film.yaml --port 8800 --no-open");
  c.add_option("SCENE", a.input, "A scene or a mesh file; without one, the quaternion demonstrator")->type_name("");
  add_settings(c, a);
  add_count(c, "--port", a.port, 0, 65535, "On 127.0.0.1; by default, any that is free");
  c.add_flag("--no-open", a.no_open, "Only prints the address");
  add_machine_options(c, a);
}

void add_sheet(CLI::App& app, Arguments& a) {
  CLI::App& c = scene_command(
      app, a, "sheet", "Makes a figure of several panels",
      "  beltrace sheet belt.yaml --frames 1-49x12 --columns 5 --width 170mm -o figure.pdf\n"
      "  beltrace sheet belt.yaml --sweep parameters.t=0,0.5,1 --math --caption 't = {value}' -o figure.tif");
  SheetLayout& layout = a.sheet.layout;
  add_output(c, a, ".pdf, .png or .tif")->required();
  add_count(c, "--columns", layout.columns, 1, 1000, "Panels in a row");
  add_length(c, "--width", layout.width_in_points, 1, "Of the whole sheet; by default the scene's, or 170mm");
  add_number(c, "--dpi", layout.dpi, 1, 1e4, "By default the scene's, or 300");
  add_length(c, "--gap", layout.gap_in_points, 0, "Between panels; by default 6pt");
  add_length(c, "--text-size", layout.text_in_points, 1, "Of captions; by default 9pt");
  c.add_option("--sweep", a.sheet.sweep, "A panel for each value; of the first frame, unless --frames is given")
      ->type_name("PATH=A,B,C");
  c.add_option_function<std::string>(
       "--caption", [&a](const std::string& text) { a.sheet.captions.push_back(text); },
       "One for all panels, or repeated for each; {frame}, {time} and {value} are filled in")
      ->trigger_on_parse();
  CLI::Option* math = c.add_flag("--math", a.sheet.math, "Sets the captions as mathematics");
  c.add_flag("--mixed", a.sheet.mixed, "Sets the captions as words, with mathematics between dollars")
      ->excludes(math);
  c.add_flag("--fixed-camera", a.sheet.fixed_camera,
             "Keeps the film's own framing, in place of centring each panel");
  c.add_flag_callback(
      "--no-letters", [&layout] { layout.letters = false; }, "Leaves out (a), (b) and so on");
  add_pixel_options(c, a, false);
  add_progress(c, a);
}

void add_submit(CLI::App& app, Arguments& a) {
  CLI::App& c = scene_command(app, a, "submit", "Sends the frames that are missing to Slurm",
                              "  beltrace submit film.yaml -o 'frames/####.png' --video film.mp4 --threads 8 -- "
                              "--partition=cpu --time=2:00:00");
  add_output(c, a, "The frames, or a video")->required();
  add_pixel_options(c, a);
  add(c, "--video", "FILE", "Encodes the frames once they are verified",
      [&a](const std::string& text) { a.submit.video = text; });
  add_count(c, "--chunk-size", a.submit.chunk_size, 1, 1'000'000, "Frames a task; by default 10");
  add_count(c, "--max-running", a.submit.max_running, 1, 1'000'000, "Tasks at once");
  c.add_flag("--dry-run", a.dry_run, "Prints the scripts, and does nothing else");
}

void add_commands(CLI::App& app, Arguments& a) {
  add_render(app, a);
  add_view(app, a);
  scene_command(app, a, "check", "Finds a scene's mistakes without rendering", "  beltrace check belt.yaml");
  scene_command(app, a, "inspect", "Prints each frame's positions, quaternions and bounds as JSON",
                "  beltrace inspect belt.yaml --frames 1-24");
  add_sheet(app, a);

  CLI::App& mesh = scene_command(app, a, "export", "Writes the solids as closed meshes",
                                 "  beltrace export belt.yaml --frames 30 -o belt.stl");
  add_output(mesh, a, ".ply, .obj, .stl, .gltf or .glb")->required();
  add_number(mesh, "--tolerance", a.tolerance, 1e-6, 0.1, "As a share of each object's radius; by default 0.001");
  add_threads(mesh, a);
  add_progress(mesh, a);

  add_submit(app, a);
  CLI::App& verify = scene_command(app, a, "verify", "Lists the frames that are missing, damaged or stale",
                                   "  beltrace verify film.yaml -o 'frames/####.png'");
  add_output(verify, a, "As given to render, with the same options")->required();
  add_pixel_options(verify, a);

  CLI::App& encode = *app.add_subcommand("encode", "Makes a video of numbered frames");
  encode.footer("Examples:\n  beltrace encode 'frames/####.png' -o film.mp4");
  encode.add_option("PATTERN", a.input, "The frames")->required()->type_name("");
  add_output(encode, a, ".mp4, .webm, .gif, or .mov for ProRes")->required();
  add_frames(encode, a);
  add_number(encode, "--fps", a.fps, 0.001, 1000, "By default, that of the frames' scene");
  CLI::Option* scene =
      encode
          .add_option("--scene", a.scene,
                      "Takes its audio and subtitles; by default, those that it had when last rendered")
          ->type_name("SCENE");
  encode.add_flag("--silent", a.silent, "Leaves the audio and subtitles out")->excludes(scene);
  encode.add_flag("-q,--quiet", a.quiet, "Shows only warnings and errors");

  std::string examples;
  for (const auto& scene : example_scenes()) examples += (examples.empty() ? "" : ", ") + scene.first;
  CLI::App& starter = *app.add_subcommand("new", "Writes a commented scene to start from");
  starter.footer("Examples:\n  beltrace new first\n  beltrace new knot --example framed-knot");
  starter.add_option("NAME", a.input, "It is written to NAME.yaml")->required()->type_name("");
  starter.add_option("--example", a.example, "One of " + examples)->type_name("NAME");

  app.add_subcommand("schema", "Prints the JSON Schema of scenes, for editors")
      ->footer("Examples:\n  beltrace schema > beltrace.schema.json")
      ->add_flag("--markdown", a.markdown, "Prints the table of keys instead");
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
  Arguments a;
  CLI::App app("A ray tracer for deformed implicit surfaces: the belt trick, and whatever else you can write down.",
               "beltrace");
  app.footer(
      "Examples:\n  beltrace new first\n  beltrace view first.yaml\n  beltrace render first.yaml -o "
      "first.mp4\n\n"
      "Each command has its own --help.");
  app.set_version_flag("--version",
                       [] { return fmt::format("beltrace {} ({})", version(), name_of(choose_simd())); });
  app.require_subcommand(1);
  add_commands(app, a);

  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  const std::string first = count > 1 ? words[1] : "";
  if (!first.empty() && first[0] != '-' && std::ranges::count(commands, first) == 0) {
    throw InputError("unknown command " + quote(first) + "; " + suggest(first, commands));
  }
  if (first == "submit") {  // What follows -- is for sbatch.
    const char* const* rest = std::find(words, words + count, std::string_view("--"));
    if (rest != words + count) a.submit.sbatch_options.assign(rest + 1, words + count);
    count = static_cast<int>(rest - words);
  }
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(
        fmt::format("{}; see beltrace {}--help", error.what(), app.get_subcommands().empty() ? "" : first + " "));
  }
  a.command = app.get_subcommands().front()->get_name();
  return a;
}

}  // namespace beltrace
