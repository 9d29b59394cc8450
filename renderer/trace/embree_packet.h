#pragma once

#include <algorithm>

#include "trace/embree_api.h"
#include "trace/rays.h"

namespace beltrace {

/// Eight rays of a batch, as Embree takes them. Each one's id says whether it is light.
struct EmbreePacket {
  static constexpr size_t width = 8;

  /// From `first` on. Rays with no length are left out, and so are those that a search for any hit is done with.
  EmbreePacket(const Rays& rays, size_t first, Query query) {
    RTCRay8& ray = found.ray;
    const auto copy = [&](const Column<float>& from, float* to) { std::copy_n(&from[first], width, to); };
    copy(rays.origin.x, ray.org_x);
    copy(rays.origin.y, ray.org_y);
    copy(rays.origin.z, ray.org_z);
    copy(rays.direction.x, ray.dir_x);
    copy(rays.direction.y, ray.dir_y);
    copy(rays.direction.z, ray.dir_z);
    copy(rays.distance, ray.tfar);
    for (size_t i = 0; i < width; ++i) {
      ray.tnear[i] = ray.time[i] = 0;
      ray.id[i] = rays.is_light ? 1 : 0;
      ray.flags[i] = 0;
      ray.mask[i] = ~0U;
      found.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
      const bool wanted = query == Query::nearest || rays.target[first + i] == no_hit;
      valid[i] = first + i < rays.size && ray.tfar[i] > 0 && wanted ? -1 : 0;
    }
  }

  RTCRayHit8 found;
  alignas(32) std::array<int, width> valid;
};

}  // namespace beltrace
