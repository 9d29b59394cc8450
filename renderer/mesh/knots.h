// The lines at which a patch is first cut. Samples can miss a narrow peak, and interval arithmetic cannot; but its
// bounds are loose. So the bounds say where to look, and samples there say what to keep.
#pragma once

#include <array>
#include <functional>

#include "math/bounds.h"
#include "motion/framed_surface.h"

namespace beltrace {

/// Shares of the ranges of u and of v, in order.
using Knots = std::array<std::vector<double>, 2>;
/// A patch's points where its knots cross, if it is defined there.
using PatchSamples = Grid<std::optional<Quaternion>>;
/// Bounds on how far the surface strays from a plane over a cell, along u and along v.
using Doubt = std::function<Vec2<double>(const Bounds&)>;

Knots even_knots();
/// Those, and the lines that halve cells until their doubt is within `allowed`: the worst first, up to a limit.
Knots doubted_knots(const Doubt& doubt, double allowed);
/// The even ones, and those of the rest whose samples stray by over `allowed` from the lines between their
/// neighbours.
Knots telling_knots(const Knots& knots, const PatchSamples& samples, double allowed);

}  // namespace beltrace
