#pragma once

#include "light/sampling.h"
#include "simd/record.h"

namespace beltrace {

/// Light that comes to a point from one direction, if nothing is in the way. A kind of light offers
///   sample(point, square)                      an Arrival, drawn with its pdf;
///   meet(point, direction, distance, active)   the Arrival along a ray that is clear for that distance;
///   reach()                                    which of the two are worth calling;
///   middle                                     if it has one: the point of the square that sample() takes there.
template <class T>
struct Arrival {
  Vec3<T> direction;  ///< Towards the light.
  T distance;
  Vec3<T> radiance;
  T pdf;  ///< Over solid angle. A light of no size has pdf 1, and its irradiance in place of radiance.
};

enum class Reach : uint8_t { sampled_only, met_only, both };

/// The distance of the sky. A ray that is clear this far has missed everything.
inline constexpr double sky_distance = 1e29;

}  // namespace beltrace
