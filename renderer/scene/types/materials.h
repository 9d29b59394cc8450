#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& material_family();
const Family& texture_family();

/// A name from `materials`, a colour, or a material written in place. Returns its index among the reader's.
uint32_t read_material(ShotReader& reader, const Value& value);

uint32_t add_material(ShotReader& reader, Material material);
/// The material that a plain colour stands for.
uint32_t add_color(ShotReader& reader, const Color& color);

/// Colours that differ in lightness as well as hue, so that they stay apart in grey and for colour-blind readers.
Color palette_color(size_t index);
/// For the arrows of x, y, z and w.
Color axis_color(int axis);
/// The paler shade of a colour, for the back of a belt.
Color back_color(const Color& front);

/// That share of the way to near white, unless it has a texture.
Material paler(Material material, double share);

Paint paint_of(const ShotReader& reader, uint32_t front, uint32_t back);
/// The inherited materials, or the object's colour from the palette. With `two_tone`, the latter has a paler back.
Paint inherited_paint(ShotReader& reader, bool two_tone = false);

}  // namespace beltrace
