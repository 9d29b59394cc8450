#include "scene/shot.h"

#include "scene/hull.h"
#include "scene/types/camera.h"
#include "scene/types/labels.h"
#include "scene/types/lights.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"
#include "scene/types/tex.h"

namespace beltrace {
namespace {

/// What a scene and a shot both may have.
std::vector<Key> with_content(std::vector<Key> own) {
  own.insert(own.end(), {{"version", "integer", "1", "Of the format.", {1, 1e9}},
                         {"include", "file[]", "",
                          "Scenes to lay this one over. Sections merge by key, `objects` and `labels` add up, and "
                          "the rest is replaced."},
                         {"look", "plain|figure", "plain",
                          "`figure` is for print: a white page, outlines, matte colours and soft light."},
                         {"image", "image", "", "The picture."},
                         {"render", "render", "", "Quality."},
                         {"animation", "animation", "", "Without it there is one frame."},
                         {"camera", "camera", "", "By default it frames the objects."},
                         {"lights", "lights", "studio",
                          "A list of lights and presets: `studio`, `figure`, `daylight` and `night`."},
                         {"parameters", "number{}", "", "Names that any number or formula may use."},
                         {"materials", "material{}", "", "By name."},
                         {"parts", "node{}", "", "Nodes by name, for `part`."},
                         {"objects", "node[]", "", "What there is to see. A scene needs this or `shots`."},
                         {"labels", "label[]", "", "Text and arrows."},
                         {"tex", "tex", "", "Has TeX set the labels, with a preamble of your own."},
                         {"audio", "audio[]", "", "For the video. Several are mixed."},
                         {"subtitles", "subtitle[]", "", "For the video."}});
  return own;
}

std::vector<Node> read_objects(ShotReader& reader) {
  std::vector<Node> objects;
  const Value* list = reader.shot.find("objects");
  for (const Value* object : list != nullptr ? list->as_list() : std::vector<const Value*>()) {
    reader.object_index = objects.size();
    objects.push_back(read_node(reader, *object));
  }
  return objects;
}

/// Reads the definitions that nothing uses, only for their mistakes.
void check_definitions(ShotReader& reader, const Properties& props) {
  for (const Value::Entry& entry : props["materials"].entries) read_material(reader, *entry.value);
  for (const Value::Entry& entry : props["parts"].entries) {
    if (!reader.parts_used.contains(entry.value.get())) read_node(reader, *entry.value);
  }
}

void add_title(ShotReader& reader, const Properties& props, double text_size) {
  if (!props.has("title")) return;
  reader.labels.push_back({{.text = RichText::plain(props.text("title")), .size = 1.4 * text_size},
                           {{0.5, props.has("objects") ? 0.09 : 0.5, 0}}});
}

}  // namespace

const Family& scene_family() {
  static const Family family{
      {"scene", "The top level of a file.",
       with_content({{"shots", "shot[]", "",
                      "A film's shots, in order. Each is laid over the rest of the file, as by `include`."}})}};
  return family;
}

const Family& shot_family() {
  static const Family family{
      {"shot",
       "An item of `shots`. Its time starts at 0. The picture's size, format and passes, and the frame rate, are "
       "the film's.",
       with_content({{"name", "text", "", "For `--set`."},
                     {"seconds", "number", "", "Its length; by default, `animation.frames`.", {1e-3, 1e6}},
                     {"fade",
                      "number",
                      "0",
                      "Seconds of cross-fade from the shot before, which runs on meanwhile. 0 is a cut.",
                      {0, 1e6}},
                     {"title", "text", "", "Shown at the top, or in the middle if there are no objects."}})}};
  return family;
}

const Family& animation_family() {
  static const Family family{{"animation",
                              "Frame n shows time (n - 1) / fps.",
                              {{"frames", "integer", "1", "How many.", {1, max_frames}},
                               {"fps", "number", "24", "Frames a second.", {0.001, 1000}}}}};
  return family;
}

ValuePtr look_defaults(const Value& scene) {
  static const ValuePtr plain = built_in("{}");
  static const ValuePtr figure = built_in("{image: {background: white, outline: {}}, lights: figure}");
  const Value* look = scene.find("look");
  return look != nullptr && fold(look->text) == "figure" ? figure : plain;
}

Shot::Shot(ValuePtr scene, int first_frame, int frame_count, double fps, double fade)
    : scene(std::move(scene)), first_frame(first_frame), frame_count(frame_count), fps(fps), fade(fade) {}

// From the same frames whichever are rendered, so that the camera holds still and a farm's nodes agree.
Subject Shot::find_subject(Assets& assets, double from, int frames) {
  constexpr int most_samples = 48;
  constexpr size_t most_nodes_in_all = 500'000;
  int samples = std::min(frames, most_samples);
  Hull hull;
  Bounds all;
  for (int i = 0; i < samples; ++i) {
    Problems unreported;  // The reading proper finds them again.
    const double frame = std::round(i * (frames - 1.0) / std::max(samples - 1, 1));
    ShotReader reader(unreported, clock_at(from + frame / fps), memo_, assets, *scene);
    const Evaluation::Names parameters(reader, scene->find("parameters"));
    const std::vector<Node> objects = read_objects(reader);
    hull.add(objects);
    for (const Node& object : objects)
      all = merge(all, bounds_of(object, [](const Node& leaf) { return leaf.rest_bounds.finite(); }));
    for (const Label& label : reader.labels) {
      if (label.place.in_space) hull.add(label.place.at);
    }
    if (!reader.moves() || unreported.count() > 0) break;
    if (i == 0)
      samples = std::min(samples, std::max(static_cast<int>(most_nodes_in_all / (reader.node_count() + 1)), 2));
  }
  if (hull.points().empty() || all.empty()) return {vertices_of(Platonic::dodecahedron)};
  return {hull.points(), all.low.y - 1e-4 * all.tightest_ball().radius};
}

ShotState Shot::read_surroundings(ShotReader& reader, const Properties& props, const Overrides& overrides,
                                  const Value& camera_value) {
  reader.subject = [this, &reader]() -> const Subject& {
    return subject_ ? *subject_ : subject_.emplace(find_subject(reader.assets, 0, frame_count));
  };
  reader.matte = props.is("look", "figure");
  ShotState state;
  state.settings = read_settings(reader, {reader, props["image"], image_family()},
                                 {reader, props["render"], render_family()}, overrides);
  const Properties camera(reader, camera_value, camera_family());
  std::optional<Subject> moment;
  const auto whole_shot = reader.subject;
  if (overrides.panel) {
    reader.subject = [&]() -> const Subject& {
      return moment ? *moment : moment.emplace(find_subject(reader.assets, reader.clock().time, 1));
    };
  }
  state.camera = read_camera(reader, camera, 1.0 * state.settings.render.width / state.settings.render.height,
                             overrides.panel.value_or(CameraFit()), state.camera_fit);
  reader.subject = whole_shot;
  state.shutter = camera.number("shutter") / 360;
  state.lights = read_lights(reader, props["lights"], state.camera);
  return state;
}

ShotState Shot::read_view(double time, const Overrides& overrides, const Value* camera, Assets& assets,
                          Problems& problems) {
  ShotReader reader(problems, clock_at(time), memo_, assets, *scene);
  const Evaluation::Names parameters(reader, scene->find("parameters"));
  const Properties props(reader, *scene, shot_family());
  return read_surroundings(reader, props, overrides, camera != nullptr ? *camera : props["camera"]);
}

ShotState Shot::read(double time, const Overrides& overrides, Assets& assets, Problems& problems, bool shown) {
  ShotReader reader(problems, clock_at(time), memo_, assets, *scene);
  const Evaluation::Names parameters(reader, scene->find("parameters"));
  const Properties props(reader, *scene, shot_family());
  ShotState state = read_surroundings(reader, props, overrides, props["camera"]);
  state.tex = read_tex(reader, scene->find("tex"));
  if (shown) reader.tex = state.tex;
  reader.mesh_tolerance = state.settings.trace.mesh_tolerance;
  state.objects = read_objects(reader);
  for (const Value* object : props.list("objects")) {
    const Value* name = object->find("name");
    state.names.push_back(name != nullptr ? name->text : std::to_string(state.names.size()));
  }
  for (const Value* label : props.list("labels")) read_label(reader, *label);
  add_title(reader, props, state.settings.text_size);
  prepare_labels(reader);
  state.labels = reader.labels;
  state.materials = reader.materials;
  state.reports = reader.reports;
  state.moves = reader.moves();
  reader.mesh_tolerance = 0;
  check_definitions(reader, props);
  return state;
}

}  // namespace beltrace
