#pragma once

#include <memory>
#include <vector>

#include "light/camera.h"
#include "light/light.h"
#include "light/material.h"
#include "light/settings.h"
#include "trace/world.h"

namespace beltrace {

/// All that is there at one instant, ready to trace.
struct Stage {
  Camera camera;
  std::shared_ptr<const World> world;
  std::vector<Material> materials;
  std::vector<Light> lights;
};

/// One shot's part in a frame. There are two during a cross-fade.
struct Layer {
  RenderSettings settings;
  Stage still;                    ///< At the frame's own time.
  std::vector<Stage> instants{};  ///< Spread over the open shutter, a power of two of them; none if nothing blurs.
  double weight = 1;
};

}  // namespace beltrace
