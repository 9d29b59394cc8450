// Meshes made by moving a cross-section.
#pragma once

#include <optional>
#include <span>

#include "mesh/mesh.h"
#include "motion/ring.h"

namespace beltrace {

inline constexpr int round_sides = 24;

/// One place of a cross-section.
struct Rib : Station {
  double size = 1;  ///< A tube's radius, or a ribbon's width.
  double u = 0;
  std::optional<Tint> tint{};
};

Rib rib_between(const Rib& a, const Rib& b, double share);

/// Sets u to each one's share of the whole length.
void measure_along(std::span<Rib> ribs);

/// Adds a closed tube, round which v runs from 0 to 1.
void add_tube(Mesh& mesh, std::span<const Rib> ribs, Strand::Ends ends, int sides);

/// Adds the half on one side of a strip that is wide in x and thin in y: `side` is 1 for y > 0, and -1 for the
/// other. Where its frame flips, as Frenet's does, it starts afresh.
void add_ribbon_half(Mesh& mesh, std::span<const Rib> ribs, double thickness, double side, bool closed);
inline constexpr size_t ribbon_triangles_a_rib = 40;

/// A shaft with a conical head.
Mesh arrow(const Vec& from, const Vec& to, double radius);

void append(Mesh& to, const Mesh& more);

}  // namespace beltrace
