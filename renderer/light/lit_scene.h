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
  std::vector<Light> lights;
  Vec origin{};  ///< In the scene as it is written. All of these are relative to it.

  const Material& material(uint32_t number) const { return *world->materials()[number]; }
  bool has_lamps() const { return world->has(targets::lamps); }
  bool has_absorption() const {
    return std::ranges::any_of(world->materials(),
                               [](const MaterialPtr& m) { return largest(m->absorption()) > 0; });
  }
  bool has_catcher() const {
    return std::ranges::any_of(world->materials(), [](const MaterialPtr& m) { return m->flags().catcher; });
  }
};

}  // namespace beltrace
