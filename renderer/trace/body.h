#pragma once

#include <span>

#include "field/program.h"
#include "simd/target.h"
#include "trace/rays.h"

namespace beltrace {

/// An implicit solid, ready to trace. Lengths are in its own space, so its scale costs no precision.
struct Body {
  /// `tolerance` is a share of the body's radius. An unbounded body ends `horizon` world units from its origin.
  Body(const Node& node, CrowdCache& crowds, double tolerance, double horizon);

  Program program;
  Transform to_local;
  double unit;    ///< The most that one local unit is in the world.
  Bounds bounds;  ///< With a margin, so that rays enter them outside the solid.
  Ball ball;
  double size;     ///< What rounding errors are relative to, beside the position.
  double delta;    ///< No ray passes solid deeper than this.
  bool is_plane;   ///< A bare plane, which is intersected directly.
  bool is_smooth;  ///< Its value and gradient at a hit say where the surface is.
};

/// Marches the rays through the body, and shortens those that hit it.
using March = void(const Body& body, uint32_t target, Query query, Rays& rays);
BELTRACE_PER_TARGET(March, march)

/// The same by the method of Hart, Francis and Kauffman's appendix, one ray at a time. The body must be a distance.
March march_paper;

/// Fills in the surfaces of the listed rays, which hit the body.
using Describe = void(const Body& body, const Rays& rays, std::span<const uint32_t> hits, Surfaces& surfaces);
BELTRACE_PER_TARGET(Describe, describe)

}  // namespace beltrace
