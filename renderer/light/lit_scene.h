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
struct LitScene {
  Camera camera;
  std::shared_ptr<const World> world;
  std::vector<Material> materials;
  std::vector<Light> lights;
};

}  // namespace beltrace
