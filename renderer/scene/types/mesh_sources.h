// Where a mesh's vertices and faces come from: a file, lists in the scene, or keys of either.
#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

struct MeshSource {
  Soup soup;         ///< At the present time, with `fit` applied.
  double reach = 0;  ///< The greatest distance from the origin, at any key.
};

/// Nothing after a mistake. It reads only `file`, `vertices`, `faces`, `colors`, `pose` and `fit`.
std::optional<MeshSource> read_mesh_source(ShotReader& reader, const Properties& props, bool has_view4);

}  // namespace beltrace
