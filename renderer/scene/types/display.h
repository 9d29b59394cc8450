// The keys that say how a surface or a mesh is shown, and the nodes that come of them.
#pragma once

#include "mesh/drawing.h"
#include "motion/ring.h"
#include "scene/types/nodes.h"

namespace beltrace {

/// Adds those keys to a type's own.
std::vector<Key> with_display_keys(std::vector<Key> own);
/// Only those that a curve has too.
std::vector<Key> with_view4_keys(std::vector<Key> own, bool has_faces);
bool has_display_keys(const Properties& props);

/// It has colours only with `coloring: depth`. `reach` is the thing's greatest distance from the origin.
DepthPalette read_depth_palette(const Properties& props, double reach);
DrawingStyle read_style(ShotReader& reader, const Properties& props, double reach);

/// The inherited material, with the vertices' tints for its colour.
Paint tinted_paint(ShotReader& reader);
/// The inherited material, or else the piece's own look, or else the object's colour from the palette.
Paint paint_for(ShotReader& reader, const Piece& piece, const Location& where, bool two_tone = false);

Node drawing_node(ShotReader& reader, const Properties& props, const Drawing& drawing, const DrawingStyle& style,
                  bool two_tone);

/// For what draw_triads() gives.
void add_triads(ShotReader& reader, std::span<const Piece> triads, const Location& where, std::vector<Node>& nodes);

}  // namespace beltrace
