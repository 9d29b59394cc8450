// Meshes where solids are wanted.
#pragma once

#include "scene/types/nodes.h"
#include "trace/split.h"

namespace beltrace {

/// Adds `thickness` and `solid`.
std::vector<Key> with_solid_keys(std::vector<Key> own);
/// For a node of such a type. `closure` is what it is without `solid`.
Node with_thickness(ShotReader& reader, const Properties& props, Node node, Closure closure);

/// The same node, whose closed meshes are solids. Open ones stay as they are.
Node solidified(ShotReader& reader, Node node, Closure closure);

/// A node in two parts, each in its parent's space.
struct SolidsAndSheets {
  explicit SolidsAndSheets(const Node& node);

  Node solids;
  std::vector<PlacedMesh> sheets;
};

/// The part of a sheet within a solid, or outside it. Throws InputError.
Node clipped_by(ShotReader& reader, const PlacedMesh& sheet, const Node& solid, bool keeps_inside,
                const Location& where);

}  // namespace beltrace
