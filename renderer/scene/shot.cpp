#include "scene/shot.h"

#include <algorithm>
#include <charconv>

#include "scene/hull.h"
#include "scene/types/fields.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"
#include "scene/types/sections.h"

namespace beltrace {
namespace {

/// What a scene and a shot both may have.
std::vector<Key> with_content(std::vector<Key> own) {
  own.insert(own.end(), {{"version", "integer", "1", "Of the format.", between(1, 1e9)},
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
                         {"fields", "field{}", "",
                          "Functions of space by name, for any formula of x, y and z: formulas, grids of data, and "
                          "solids' distances."},
                         {"materials", "material{}", "", "By name."},
                         {"parts", "node{}", "", "Nodes by name, for `part`."},
                         {"objects", "node[]", "", "What there is to see. A scene needs this or `shots`."},
                         {"labels", "label[]", "", "Text and arrows."},
                         {"tex", "tex", "", "Has TeX set the labels, with a preamble of your own."},
                         {"audio", "audio[]", "", "For the video. Several are mixed."},
                         {"subtitles", "subtitle[]", "", "For the video."}});
  return own;
}

struct Objects {
  SharedList<Node> nodes;
  SharedList<std::string> names;
  SharedList<Report> reports;
};

Objects read_objects_once(ShotReader& reader) {
  const Value* list = reader.scene().find("objects");
  if (list == nullptr) return {};
  const auto read = reader.remember_gathering<Objects>(*list, [&] {
    std::vector<Node> nodes;
    std::vector<std::string> names;
    for (const Value* object : list->as_list()) {
      const Value* name = object->find("name");
      names.push_back(name != nullptr ? name->text : std::to_string(nodes.size()));
      reader.inherited.object = nodes.size();
      nodes.push_back(read_node(reader, *object));
    }
    reader.inherited.object = 0;
    return Objects{std::move(nodes), std::move(names), std::exchange(reader.gathered.reports, {})};
  });
  reader.add(read->second, list->where);
  return read->first;
}

Objects read_objects(ShotReader& reader) {
  reader.draw_ahead(read_objects_once);
  return read_objects_once(reader);
}

/// The frames nearest to the keys whose times are plain numbers.
void add_keyed_frames(const Value& value, double fps, std::set<double>& frames) {
  for (const ValuePtr& item : value.items) add_keyed_frames(*item, fps, frames);
  for (const Value::Entry& entry : value.entries) {
    for (size_t i = 0; entry.folded == "keys" && i < entry.value->items.size(); ++i) {
      const std::vector<ValuePtr>& key = entry.value->items[i]->items;
      if (double time = 0;
          !key.empty() &&
          std::from_chars(key[0]->text.data(), key[0]->text.data() + key[0]->text.size(), time).ec == std::errc())
        frames.insert(std::round(time * fps));
    }
    if (entry.folded != "labels" && entry.folded != "camera") add_keyed_frames(*entry.value, fps, frames);
  }
}

std::set<double> spread_over(int frames, int count) {
  std::set<double> some;
  for (int i = 0; i < count; ++i) some.insert(std::round(i * (frames - 1.0) / std::max(count - 1, 1)));
  return some;
}

/// Over so many frames from the one at that time. It goes by the same ones whichever are rendered, so that the
/// camera holds still and a farm's nodes agree.
Subject find_subject(const Shot& shot, Recall& outer, Assets& assets, double from, int frames) {
  constexpr size_t most_samples = 48;
  constexpr size_t most_nodes_in_all = 500'000;
  constexpr size_t work_on_the_rest = 1000;  // In nodes.
  const ShotContext context{*shot.scene, assets};
  Hull hull;
  Bounds all;
  Held last;
  size_t nodes = 0, work = 0;
  // Returns whether other frames are worth a look.
  const auto look_at = [&](double frame, bool is_extra) {
    Problems unreported;  // The reading proper finds them again.
    ShotReader reader(unreported, shot.clock_at(from + frame / shot.fps), outer.memo, context);
    const SharedList<Node> objects = read_objects(reader).nodes;
    const size_t covers = hull.covers();
    is_extra ? hull.add_outliers(objects) : hull.add(objects);
    for (const Node& object : objects) all = merge(all, hull.bounds_of(object));
    for (const Label& label : reader.gathered.labels) {
      if (label.place.in_space && !is_extra) hull.add(label.place.at);
    }
    outer.depend_on_files_of(reader);
    last = reader.held();
    if (frame == 0) outer.hold(std::make_shared<const Held>(last));
    nodes = reader.gathered.nodes + 1;
    const auto mapped = static_cast<size_t>(
        std::ranges::count_if(objects, [](const Node& object) { return object.contains(has_own_map); }));
    work = nodes + reader.gathered.triangles / 100 + 50 * (hull.covers() - covers + mapped);
    return reader.moves() && unreported.count() == 0;
  };
  const auto at_most = [&](size_t count) {
    return spread_over(frames, static_cast<int>(std::min<size_t>(count, frames)));
  };

  if (look_at(0, false)) {
    const size_t count = std::clamp<size_t>(most_nodes_in_all / nodes, 2, most_samples);
    const std::set<double> usual = at_most(count);
    if (std::all_of(std::next(usual.begin()), usual.end(), [&](double frame) { return look_at(frame, false); })) {
      // A quick jump may fall between those.
      std::set<double> more;
      add_keyed_frames(*shot.scene, shot.fps, more);
      if (more.size() > 2 * count) more.clear();
      if (work_on_the_rest / work > count) more.merge(at_most(work_on_the_rest / work));
      for (const double frame : more) {
        if (frame > 0 && frame < frames && !usual.contains(frame) && !look_at(frame, true)) break;
      }
    }
  }
  if (hull.points().empty() || all.empty()) return {vertices_of(Platonic::dodecahedron)};
  return {hull.points(), all.low.y - 1e-4 * all.tightest_ball().radius};
}

std::shared_ptr<const Subject> subject_of(const Shot& shot, Recall& reading, Assets& assets, double from,
                                          int frames) {
  const Value& scene = *shot.scene;
  const Fingerprint inputs =
      Fingerprint::of(scene.find("objects"), scene.find("parts"), scene.find("materials"), scene.find("parameters"),
                      scene.find("fields"), shot.fps, shot.frame_count, from, frames);
  return reading.remember<Subject>(scene.where, inputs,
                                   [&] { return find_subject(shot, reading, assets, from, frames); });
}

/// Reads the definitions that nothing uses, only for their mistakes.
void check_definitions(ShotReader& reader, const Properties& props) {
  for (const Value::Entry& entry : props["materials"].entries) read_material(reader, *entry.value);
  for (const Value::Entry& entry : props["parts"].entries) {
    if (!reader.has_used(*entry.value)) read_node(reader, *entry.value);
  }
}

void add_title(ShotReader& reader, const Properties& props, double text_size) {
  if (!props.has("title")) return;
  reader.add_label({{.text = RichText::plain(props.text("title")), .size = 1.4 * text_size},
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
       with_content(
           {{"name", "text", "", "For `--set`."},
            {"seconds", "number", "", "Its length; by default, `animation.frames`.", between(1e-3, 1e6)},
            {"fade", "number", "0",
             "Seconds of cross-fade from the shot before, which runs on meanwhile. 0 is a cut.", between(0, 1e6)},
            {"title", "text", "", "Shown at the top, or in the middle if there are no objects."}})}};
  return family;
}

const Family& animation_family() {
  static const Family family{{"animation",
                              "Frame n shows time (n - 1) / fps.",
                              {{"frames", "integer", "1", "How many.", between(1, max_frames)},
                               {"fps", "number", "24", "Frames a second.", between(0.001, 1000)}}}};
  return family;
}

ValuePtr look_defaults(const Value& scene) {
  static const ValuePtr plain = built_in("{}");
  static const ValuePtr figure = built_in("{image: {background: white, outline: {}}, lights: figure}");
  const Value* look = scene.find("look");
  return look != nullptr && fold(look->text) == "figure" ? figure : plain;
}

ShotState Shot::read(double time, const Overrides& overrides, Use use, Assets& assets, Memo& memo,
                     Problems& problems) const {
  ShotContext context{*scene, assets, use};
  ShotReader reader(problems, clock_at(time), memo, context);
  const Properties props(reader, *scene, shot_family());
  std::shared_ptr<const Subject> whole, moment;
  const auto whole_shot = [&](Recall& reading) -> const Subject& {
    return *(whole ? whole : whole = subject_of(*this, reading, assets, 0, frame_count));
  };
  const auto framed = [&]() -> const Subject& {
    if (!overrides.panel) return whole_shot(reader);
    return *(moment ? moment : moment = subject_of(*this, reader, assets, time, 1));
  };

  ShotState state;
  state.settings = read_settings(reader, {reader, props["image"], image_family()},
                                 {reader, props["render"], render_family()}, overrides);
  state.settings.trace.hurried = use == Use::sketch;
  const Properties camera(reader, props["camera"], camera_family());
  state.camera =
      read_camera(reader, camera, framed, 1.0 * state.settings.render.width / state.settings.render.height,
                  overrides.panel.value_or(CameraFit()), state.camera_fit);
  state.shutter = camera.number("shutter") / 360;
  state.lights = read_lights(reader, props["lights"], state.camera);

  context.tex = state.tex = read_tex(reader, scene->find("tex"));
  context.tolerance = state.settings.trace.tolerance;
  context.mesh_tolerance = state.settings.trace.mesh_tolerance;
  context.lowest = [&](Recall& reading) { return whole_shot(reading).lowest; };
  const Objects objects = read_objects(reader);
  state.objects = objects.nodes;
  state.names = objects.names;
  state.reports = objects.reports;
  for (const Value* label : props.list("labels")) read_label(reader, *label);
  add_title(reader, props, state.settings.text_size);
  prepare_labels(reader);
  state.labels = reader.gathered.labels;
  state.moves = reader.moves();
  state.fields = read_fields(reader);

  context.use = Use::outline;
  check_definitions(reader, props);
  reader.hold(whole);
  state.held = reader.held();
  state.bytes = reader.gathered.nodes * 3 * sizeof(Node) + reader.gathered.triangles * 48;
  for (const NamedField& field : state.fields) {
    for (const auto& [name, grid] : field.expression->grids) {
      const Vec3<size_t> count = grid.data->values->samples().count().as<size_t>();
      if (name == field.name) state.bytes += 5 * count.x * count.y * count.z;
    }
  }
  return state;
}

}  // namespace beltrace
