#pragma once

#include <vector>

#include "light/lit_scene.h"

namespace beltrace {

/// One shot's part in a frame. There are two during a cross-fade.
struct WeightedShot {
  RenderSettings settings;
  LitScene still;  ///< At the frame's own time.
  std::vector<LitScene>
      during_shutter{};  ///< Spread over the open shutter, a power of two of them; none if nothing blurs.
  double weight = 1;
};

}  // namespace beltrace
