#include "scene/shot.h"

#include "scene/hull.h"
#include "scene/types/camera.h"
#include "scene/types/labels.h"
#include "scene/types/lights.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"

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
                         {"labels", "label[]", "", "Text and arrows."}});
  return own;
}

std::vector<Node> read_objects(Reading& reading) {
  std::vector<Node> objects;
  const Value* list = reading.shot.find("objects");
  for (const Value* object : list != nullptr ? list->as_list() : std::vector<const Value*>()) {
    reading.object_index = objects.size();
    objects.push_back(read_node(reading, *object));
  }
  return objects;
}

/// Reads the definitions that nothing uses, only for their mistakes.
void check_definitions(Reading& reading, const Fields& fields) {
  for (const Value::Entry& entry : fields["materials"].entries) read_material(reading, *entry.value);
  for (const Value::Entry& entry : fields["parts"].entries) {
    if (!reading.parts_used.contains(entry.value.get())) read_node(reading, *entry.value);
  }
}

void add_title(Reading& reading, const Fields& fields, double text_size) {
  if (!fields.has("title")) return;
  reading.labels.push_back({{.text = RichText::plain(fields.text("title")), .size = 1.4 * text_size},
                            {{0.5, fields.has("objects") ? 0.09 : 0.5, 0}}});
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
                              {{"frames", "integer", "1", "How many.", {1, 1'000'000}},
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

// From the same frames whichever are being rendered, so that the camera holds still and every node of a farm
// agrees.
Subject Shot::find_subject(Assets& assets) const {
  constexpr int most_samples = 48;
  const int samples = std::min(frame_count, most_samples);
  Hull hull;
  Bounds all;
  for (int i = 0; i < samples; ++i) {
    Problems unreported;  // The reading proper finds them again.
    const double frame = std::round(i * (frame_count - 1.0) / std::max(samples - 1, 1));
    Reading reading(unreported, {frame / fps, fps, frame_count / fps}, assets, *scene);
    const Evaluation::Names parameters(reading, scene->find("parameters"));
    const std::vector<Node> objects = read_objects(reading);
    hull.add(objects);
    for (const Node& object : objects)
      all = merge(all, bounds_of(object, [](const Node& leaf) { return leaf.rest_bounds.finite(); }));
    for (const Label& label : reading.labels) {
      if (label.place.in_space) hull.add(label.place.at);
    }
    if (!reading.moves() || unreported.count() > 0) break;
  }
  if (hull.points().empty() || all.empty()) return {vertices_of(Platonic::dodecahedron)};
  return {hull.points(), all.low.y - 1e-4 * all.tightest_ball().radius};
}

Instant Shot::read(double time, const Overrides& overrides, Assets& assets, Problems& problems) {
  Reading reading(problems, {time, fps, frame_count / fps}, assets, *scene);
  reading.subject = [&]() -> const Subject& {
    return subject_ ? *subject_ : subject_.emplace(find_subject(assets));
  };
  const Evaluation::Names parameters(reading, scene->find("parameters"));
  const Fields fields(reading, *scene, shot_family());
  reading.matte = fields.is("look", "figure");

  Instant instant;
  instant.settings = read_settings(reading, {reading, fields["image"], image_family()},
                                   {reading, fields["render"], render_family()}, overrides);
  const RenderSettings& render = instant.settings.render;
  const Fields camera(reading, fields["camera"], camera_family());
  instant.camera = read_camera(reading, camera, 1.0 * render.width / render.height);
  instant.shutter = camera.number("shutter") / 360;
  instant.lights = read_lights(reading, fields["lights"], instant.camera);
  instant.objects = read_objects(reading);
  for (const Value* object : fields.list("objects")) {
    const Value* name = object->find("name");
    instant.names.push_back(name != nullptr ? name->text : std::to_string(instant.names.size()));
  }
  for (const Value* label : fields.list("labels")) read_label(reading, *label);
  add_title(reading, fields, instant.settings.text_size);
  instant.overlay = place_labels(reading.labels, instant.camera, render, instant.settings.pixels_per_point,
                                 instant.settings.text_size);
  instant.materials = reading.materials;
  instant.reports = reading.reports;
  instant.moves = reading.moves();
  check_definitions(reading, fields);
  return instant;
}

}  // namespace beltrace
