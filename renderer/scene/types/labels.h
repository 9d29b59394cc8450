#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& label_family();

/// Adds it to the reader's labels.
void read_label(ShotReader& reader, const Value& value);
/// Asks TeX for what it must set of the labels that have been read, and reports what this machine lacks to draw the
/// rest.
void prepare_labels(ShotReader& reader);

}  // namespace beltrace
