#pragma once

#include "motion/view4.h"
#include "scene/properties.h"

namespace beltrace {

const Family& view4_family();
const Family& turn4_family();

/// An empty value gives the view that only drops w.
View4 read_view4(Evaluation& evaluation, const Value& value);

/// Three numbers, or four with w last.
Quaternion read_point(Evaluation& evaluation, const Value& value);
/// Likewise, or NaN if it is NaN or has one.
Quaternion read_point_or_gap(Evaluation& evaluation, const Value& value);

}  // namespace beltrace
