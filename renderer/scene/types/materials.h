#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& material_family();
const Family& texture_family();

/// A name from `materials`, a colour, or a material written in place.
MaterialPtr read_material(ShotReader& reader, const Value& value);

inline MaterialPtr shared_material(Material material) {
  return std::make_shared<const Material>(std::move(material));
}

/// The material that a plain colour stands for.
MaterialPtr color_material(ShotReader& reader, const Color& color);

/// Colours that differ in lightness as well as hue, so that they stay apart in grey and for colour-blind readers.
Color palette_color(size_t index);
/// For the arrows of x, y, z and w.
Color axis_color(int axis);
/// The paler shade of a colour, for the back of a belt.
Color back_color(const Color& front);

/// That share of the way to near white, unless it has a texture.
Material paler(Material material, double share);

Paint paint_of(const MaterialPtr& front, const MaterialPtr& back);
inline Paint paint_of(const MaterialPtr& both) { return paint_of(both, both); }
inline Paint color_paint(ShotReader& reader, const Color& color) { return paint_of(color_material(reader, color)); }
/// The inherited materials, or the object's colour from the palette. With `two_tone`, the latter has a paler back.
Paint inherited_paint(ShotReader& reader, bool two_tone = false);

/// The material for a piece of a mesh file, which must have a look. Its pictures' faults are reported
/// at `where`.
MaterialPtr material_of(ShotReader& reader, const Piece& piece, const Location& where);

}  // namespace beltrace
