#pragma once

#include "scene/reading.h"

namespace beltrace {

const Family& material_family();
const Family& texture_family();

/// A name from `materials`, a colour, or a material written in place. Returns its index among the reading's.
uint32_t read_material(Reading& reading, const Value& value);

uint32_t add_material(Reading& reading, Material material);
/// The material that a plain colour stands for.
uint32_t add_color(Reading& reading, const Color& color);

/// Colours that differ in lightness as well as hue, so that they stay apart in grey and for colour-blind readers.
Color palette_color(size_t index);
/// The paler shade of a colour, for the back of a belt.
Color back_color(const Color& front);

Paint paint_of(const Reading& reading, uint32_t front, uint32_t back);
/// The inherited materials, or the object's colour from the palette. With `two_tone`, the latter has a paler back.
Paint inherited_paint(Reading& reading, bool two_tone = false);

}  // namespace beltrace
