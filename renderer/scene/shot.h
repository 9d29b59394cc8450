#pragma once

#include "scene/shot_reader.h"
#include "scene/types/settings.h"

namespace beltrace {

/// A shot at one time, with nothing left of its text.
struct ShotState {
  Settings settings;
  Camera camera;
  double shutter = 0;  ///< As a share of a frame.
  SharedList<Node> objects;
  SharedList<std::string> names;  ///< Of the objects; an unnamed one has its index.
  std::vector<Light> lights;
  std::vector<Label> labels;
  std::shared_ptr<const TexChoice> tex;
  CameraFit camera_fit;
  SharedList<Report> reports;
  std::vector<NamedField> fields;
  bool moves = false;  ///< Whether anything in it depends on the time.

  Held held;         ///< While this lives, what is unchanged in another reading is not read or built again.
  size_t bytes = 0;  ///< Roughly, of that.
};

/// One stretch of a film. A scene without `shots` is a single one.
struct Shot {
  ValuePtr scene;  ///< With all that it inherits laid in.
  int first_frame;
  int frame_count;
  double fps;
  double fade;  ///< Seconds for which the shot before shows through.

  /// At a time from its own start. Mistakes go to `problems`, and then the result is not fit to render. What TeX
  /// must set of its labels is left waiting in the assets' typesetter.
  ShotState read(double time, const Overrides& overrides, Use use, Assets& assets, Memo& memo,
                 Problems& problems) const;

  Clock clock_at(double time) const { return {time, fps, frame_count / fps}; }
};

const Family& scene_family();
const Family& shot_family();
const Family& animation_family();

/// What a `look` puts beneath a scene; empty for the plain one.
ValuePtr look_defaults(const Value& scene);

}  // namespace beltrace
