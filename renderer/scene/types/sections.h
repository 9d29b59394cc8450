// The table of keys and the reader of each section of a scene, from the file of its name.
#pragma once

#include "image/soundtrack.h"
#include "light/camera.h"
#include "scene/hull.h"
#include "scene/properties.h"
#include "scene/shot_reader.h"
#include "scene/types/settings.h"

namespace beltrace {

const Family& camera_family();

/// What the scene leaves out is chosen to frame the subject. `aspect` is width over height.
Camera read_camera(Evaluation& reader, const Properties& props, const std::function<const Subject&()>& subject,
                   double aspect, const CameraFit& least, CameraFit& used);

const Family& light_family();
std::vector<std::string> light_presets();

/// A list of lights and of presets' names, or one of either.
std::vector<Light> read_lights(ShotReader& reader, const Value& value, const Camera& camera);

const Family& deformation_family();

/// Adds one item of a `deform` list to the node.
void read_deformation(ShotReader& reader, const Value& value, Node& node);

const Family& label_family();

/// Adds it to the reader's labels.
void read_label(ShotReader& reader, const Value& value);
/// Asks TeX for what it must set of the labels that have been read, and reports what this machine lacks to draw the
/// rest.
void prepare_labels(ShotReader& reader);

const Family& tex_family();
const Family& tex_input_family();

/// From a shot's `tex`, which may be null.
std::shared_ptr<const TexChoice> read_tex(ShotReader& reader, const Value* value);

// The `audio` and `subtitles` keys. They are the video's, and no part of any frame.
const Family& audio_family();
const Family& subtitle_family();

/// Adds those of a scene or a shot that lasts from `from` to `to` in the film. With `listen`, it opens each
/// recording to see that it is one.
void read_soundtrack(Evaluation& evaluation, const Value& holder, double from, double to, bool listen,
                     Soundtrack& soundtrack);

/// The scene or shot without those keys, in its shots too.
ValuePtr without_soundtrack(const Value& holder);

}  // namespace beltrace
