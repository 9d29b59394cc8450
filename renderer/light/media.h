// What paths go through between their vertices: nothing, or glass that absorbs by Beer's law.
#pragma once

#include "light/lit_scene.h"
#include "light/paths.h"

namespace beltrace::BELTRACE_SIMD {

/// A ray that goes on for ever has left by a hole in a mesh, and loses nothing.
inline Points transmittance(const Points& absorption, Lanes distance) {
  const Points depth = min(absorption * select(distance < far_away, distance, 0.0), splat(Lanes(80.0)));
  return {exp(-depth.x), exp(-depth.y), exp(-depth.z)};
}

/// The absorption round a vertex.
struct Boundary {
  Points behind;     ///< Along the ray that came to it.
  Points near, far;  ///< For rays that leave on the viewer's side, and on the other.

  Points towards(Mask through) const { return select(through, far, near); }
};

/// The absorption that each path is in, by its slot. A path remembers only the last glass that absorbs, and not a
/// stack of them. But a ray that meets glass from inside has been in that glass, which covers one within another.
class Media {
 public:
  void start(size_t slots) {
    make_room(slots, absorption_);
    for (size_t i = 0; i < slots; i += lane_count) store(absorption_, i, splat(Lanes(0.0)));
  }

  Points of(const Path& path, Mask active) const {
    const Words slot = select(active, path.slot, 0U);
    return {gather(absorption_.x.data(), slot), gather(absorption_.y.data(), slot),
            gather(absorption_.z.data(), slot)};
  }

  Boundary at(const LitScene& scene, const Path& path, const Surfaces& surfaces, size_t i, Mask active) const {
    const Points now = of(path, active);
    Boundary boundary{now, now, now};
    const Lanes outwards = dot(load(surfaces.normal, i), path.direction);
    active.each([&](size_t lane) {
      const Material& material = scene.material(surfaces.material[i + lane]);
      if (!std::holds_alternative<Glass>(material.kind)) return;
      const Color own = material.absorption();
      const bool is_inside = outwards.get(lane) > 0;
      if (is_inside) set_lane(boundary.behind, lane, own);
      if (largest(own) == 0) return;
      if (is_inside) set_lane(boundary.near, lane, own);
      set_lane(boundary.far, lane, is_inside ? Color() : own);
    });
    return boundary;
  }

  void enter(const Path& path, const Points& absorption, Mask active) {
    const auto slots = path.slot.values();
    active.each([&](size_t lane) { absorption_.set(slots[lane], lane_of(absorption, lane)); });
  }

 private:
  Columns absorption_;
};

}  // namespace beltrace::BELTRACE_SIMD
