#pragma once

#include "beltrace/image.h"
#include "light/lit_scene.h"
#include "trace/veil_walk.h"

namespace beltrace {

/// The first visible hits through a regular grid of places in the picture, with no filter, lens or shutter.
struct Probe {
  /// Row by row, through the centres of `cells`, of which there are `per_pixel` along a pixel's side.
  void trace(const LitScene& scene, const RenderSettings& settings, const Window& cells, int per_pixel,
             bool past_veils = false) {
    rays.size = 0;
    for (int y = cells.y; y < cells.y + cells.height; ++y) {
      for (int x = cells.x; x < cells.x + cells.width; ++x) {
        const auto ray = scene.camera.ray(settings.to_film((x + 0.5) / per_pixel, (y + 0.5) / per_pixel));
        rays.add(ray.origin, ray.direction);
      }
    }
    walk.trace(*scene.world, rays, Query::nearest, [&](VeilWalk::Crossings& crossings) {
      for (size_t i = 0; i < crossings.size; ++i) {
        const Material& material = scene.material(crossings.surfaces.material[i]);
        crossings.passes[i] = (past_veils ? material.is_veil() : material.is_invisible()) ? 1 : 0;
      }
    });
    scene.world->describe(rays, surfaces);
  }

  bool hit(size_t i) const { return rays.target[i] != no_hit; }

  Rays rays;
  Surfaces surfaces;
  VeilWalk walk;
};

}  // namespace beltrace
