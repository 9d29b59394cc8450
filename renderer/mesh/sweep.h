// Meshes made by moving a cross-section.
#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "motion/ring.h"

namespace beltrace {

inline constexpr int round_sides = 24;

/// A closed tube. u runs along it by arc length and v round it, each from 0 to 1.
/// Without its caps, it has `sides` + 1 vertices a station.
Mesh tube(std::span<const Station> stations, double radius, bool closed, int sides = round_sides);

Mesh ball(const Vec& centre, double radius, int sides);

/// The half on one side of a strip that is wide in x and thin in y: `side` is 1 for y > 0, and -1 for the other.
Mesh ribbon_half(std::span<const Station> stations, double width, double thickness, double side, bool closed);

/// A shaft with a conical head.
Mesh arrow(const Vec& from, const Vec& to, double radius);

/// Frames that twist as little as they can, for a line through these points. Repeated points are dropped.
std::vector<Station> untwisted(std::span<const Vec> points);

void append(Mesh& to, const Mesh& more);

}  // namespace beltrace
