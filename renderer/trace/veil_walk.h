#pragma once

#include <functional>

#include "trace/world.h"

namespace beltrace {

/// Takes rays through the surfaces that may let them go straight on. Paths, shadows and outlines all go this way,
/// and differ only in what they make of each crossing.
///
/// Whatever blocks a ray for certain is found first, by the ray as it was given. So a veil cannot hide a surface
/// that it touches, and a ray that passes every veil ends exactly as it would without them.
///
/// A ray goes on from a crossing only once it is clear of that surface. Another veil may lie in the gap, where two
/// touch or cross, so the gap is traced too, against all the others. Only a third at the same place is missed, or a
/// second mesh within rounding of the first.
class VeilWalk {
 public:
  /// The next surface in the way of each ray that is still going.
  struct Crossings {
    size_t size = 0;
    Rays rays;  ///< For their directions and targets.
    Surfaces surfaces;
    Column<uint32_t> owner;  ///< Which of the caller's rays it is.
    Column<float> from, to;  ///< The distances along that ray of the crossing before, or 0, and of this one.
    Column<float> passes;    ///< The judge sets this to 1 where the ray goes on, and to 0 where it stops.
  };
  using Judge = std::function<void(Crossings&)>;

  /// Like World::intersect() among `blocking`, but each surface of `crossed` on the way is put to the judge, in
  /// order. A ray that the judge stops has that surface for its hit. Returns how many more rays that took.
  size_t trace(const World& world, Rays& rays, Query query, const Judge& judge,
               targets::Set blocking = targets::opaque, targets::Set crossed = targets::veils);

  /// What is left of the rays that are still going.
  struct Pending {
    /// A part of each ray.
    struct Stretch {
      Rays rays;
      Column<float> start,
          finer_start;  ///< Their sum is how far along its owner it starts. One float is too coarse.
    };

    Stretch rest;
    Stretch gap;  ///< Either side of its last crossing, up to where the rest starts.
    Column<uint32_t> owner;
    Column<float> last_crossing;
    Column<uint32_t> last_target;
    Column<float> owed;  ///< For a hit in the gap, how much of the gap is beyond it. Otherwise it is negative.
  };

 private:
  Pending pending_;
  Crossings crossings_;
};

using WalkVeils = size_t(const World& world, Rays& rays, Query query, const VeilWalk::Judge& judge,
                         targets::Set crossed, VeilWalk::Pending& pending, VeilWalk::Crossings& crossings);
BELTRACE_PER_TARGET(WalkVeils, walk_veils)

inline size_t VeilWalk::trace(const World& world, Rays& rays, Query query, const Judge& judge,
                              targets::Set blocking, targets::Set crossed) {
  world.intersect(rays, query, blocking);
  if (!world.has(crossed)) return 0;
  return walk_veils_for(world.simd())(world, rays, query, judge, crossed, pending_, crossings_);
}

}  // namespace beltrace
