#pragma once

#include "light/settings.h"
#include "scene/shot_reader.h"

namespace beltrace {

const Family& label_family();

/// Adds it to the reader's labels.
void read_label(ShotReader& reader, const Value& value);
/// Reports what this machine lacks to draw the labels that have been read.
void check_fonts(ShotReader& reader);

/// Puts the labels on the picture. A label of size 0 gets `text_size`, in points.
Overlay place_labels(const std::vector<Label>& labels, const Camera& camera, const RenderSettings& settings,
                     double pixels_per_point, double text_size);

}  // namespace beltrace
