// The frames on a surface whose quaternion Gauss map has the least area.
#pragma once

#include <array>

#include "motion/framed_surface.h"

namespace beltrace {

struct AreaSearch {
  /// Across the seams in u and in v. Where there is none, that direction's edges are free.
  std::array<std::optional<Closing>, 2> closing{};
  std::optional<uint32_t> seed{};  ///< Starts from rolls at random, in place of a smooth field.
  std::optional<int> steps{};      ///< Stops early, to show a stage of the search.
};

/// Whether the normals agree along the two edges that end this direction (0 for u), and whether the positions do.
struct Seam {
  bool normals = true;
  bool positions = true;
};
Seam seam_of(const Grid<SurfacePoint>& surface, int direction);

/// The first corner has its coordinate frame: rolling every frame alike only turns S³. Throws InputError if the
/// frames cannot close both ways without a singular point.
FrameGrid least_area_frames(const Grid<SurfacePoint>& surface, const AreaSearch& search);

}  // namespace beltrace
