#pragma once

#include "batch/job.h"
#include "batch/name_pattern.h"

namespace beltrace {

/// Writes each frame's objects as coloured meshes in world space. `tolerance` is a share of each body's radius.
/// Without one, parametric surfaces follow the scene's `mesh_tolerance`, and the rest 0.001.
void export_meshes(Job& job, std::span<const int> frames, const NamePattern& pattern,
                   std::optional<double> tolerance, const Progress& progress);

}  // namespace beltrace
