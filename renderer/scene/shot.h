#pragma once

#include "scene/shot_reader.h"
#include "scene/types/settings.h"

namespace beltrace {

/// A shot at one time, with nothing left of its text.
struct ShotState {
  Settings settings;
  Camera camera;
  double shutter = 0;  ///< As a share of a frame.
  std::vector<Node> objects;
  std::vector<std::string> names;  ///< Of the objects; an unnamed one has its index.
  std::vector<Material> materials;
  std::vector<Light> lights;
  std::vector<Label> labels;
  std::shared_ptr<const TexChoice> tex;
  CameraFit camera_fit;
  std::vector<Report> reports;
  bool moves = false;  ///< Whether anything in it depends on the time.
};

/// One stretch of a film. A scene without `shots` is a single one.
class Shot {
 public:
  /// `scene` has all that it inherits laid in.
  Shot(ValuePtr scene, int first_frame, int frame_count, double fps, double fade);

  /// At a time from its own start. Mistakes go to `problems`, and then the result is not fit to render. What TeX
  /// must set of its labels is left waiting in the assets' typesetter, unless they will not be `shown`.
  ShotState read(double time, const Overrides& overrides, Assets& assets, Problems& problems, bool shown = true);
  /// The same with no objects or labels, and so quickly. `camera`, unless it is null, stands for the shot's own.
  ShotState read_view(double time, const Overrides& overrides, const Value* camera, Assets& assets,
                      Problems& problems);

  Clock clock_at(double time) const { return {time, fps, frame_count / fps}; }

  ValuePtr scene;
  int first_frame;
  int frame_count;
  double fps;
  double fade;  ///< Seconds for which the shot before shows through.

 private:
  /// Over so many frames from the one at that time.
  Subject find_subject(Assets& assets, double from, int frames);
  /// The settings, the camera and the lights.
  ShotState read_surroundings(ShotReader& reader, const Properties& props, const Overrides& overrides,
                              const Value& camera_value);

  std::optional<Subject> subject_;
  Memo memo_;
};

const Family& scene_family();
const Family& shot_family();
const Family& animation_family();

/// What a `look` puts beneath a scene; empty for the plain one.
ValuePtr look_defaults(const Value& scene);

}  // namespace beltrace
