#pragma once

#include <functional>

#include "trace/world.h"

namespace beltrace {

/// Takes rays through the surfaces that may let them go straight on. Paths, shadows and outlines all go this way,
/// and differ only in what they make of each crossing.
///
/// Whatever blocks a ray for certain is found first, by the ray as it was given. So a veil cannot hide a surface
/// that it touches, and a ray that passes every veil ends exactly as it would without them.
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

 private:
  void begin(const Rays& rays, Query query);
  /// Queues the part of the caller's ray that lies beyond `start`.
  void resume(const Rays& rays, uint32_t owner, double start, float last_crossing);
  void keep_hits(Rays& rays);
  double clearance(size_t i) const;

  Rays pending_;
  Column<uint32_t> owner_;
  std::vector<double> start_;
  Column<float> last_crossing_;
  Crossings crossings_;
};

}  // namespace beltrace
