#pragma once

#include <vector>

#include "light/stage.h"

namespace beltrace {

/// One shot's part in a frame. There are two during a cross-fade.
struct Layer {
  RenderSettings settings;
  Stage still;                    ///< At the frame's own time.
  std::vector<Stage> instants{};  ///< Spread over the open shutter, a power of two of them; none if nothing blurs.
  double weight = 1;
};

}  // namespace beltrace
