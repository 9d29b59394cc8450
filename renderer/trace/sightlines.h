// What bundles of camera rays can hit, and where, proved once for all of their samples.
#pragma once

#include <span>

#include "simd/column.h"

namespace beltrace {

/// Each holds a bundle of rays: a ray's point at distance t · (1 ± `stretch`) is within
/// base + t · spread + |1 - t / sharp| · lens of the axis's point at t.
struct Beams {
  size_t size = 0;
  Columns origin, direction;  ///< Of the axes.
  Column<float> sharp;        ///< How far along each the rays from all over the lens meet.
  double base = 0, spread = 0, lens = 0;
  double stretch = 0;

  /// The greatest radius between two distances. It is convex in t, so that is at one of them.
  template <class T>
  T widest(const T& near, const T& far, const T& sharp_at) const {
    const auto radius_at = [&](const T& t) { return base + t * spread + abs(1.0 - t / sharp_at) * lens; };
    return max(radius_at(near), radius_at(far));
  }
  /// No ray that hits a ball, whose centre is this far from its beam's origin, does so outside this range of t.
  template <class T>
  std::pair<T, T> range_of_ball(const T& distance, double radius) const {
    const double reach = radius + base + lens;
    return {max((distance - reach) / (1 + stretch), T(0.0)), (distance + reach) / (1 - stretch)};
  }
};

/// For each of some beams, the distances between which its rays may meet one body's surface. They are outside the
/// body before `from`, and cannot meet it at all unless from < to.
struct Spans {
  uint32_t body = 0;
  Column<float> from, to;
};

/// Columns go on for a register beyond `size` with the first beams again, so that a batch may go round and round.
struct Sightlines {
  size_t size = 0;
  std::vector<Spans> bodies;        ///< In the order of the bodies. One that no beam meets is left out.
  std::vector<uint8_t> meets_more;  ///< Whether a beam may meet something that has no spans, such as a mesh.

  /// Of these beams only, in this order.
  Sightlines picked(std::span<const uint32_t> beams) const;
  bool meets_anything(size_t beam) const;
  bool meets_anything() const;
  bool any_meets_more() const;
  const Spans* find(uint32_t body) const;
};

}  // namespace beltrace
