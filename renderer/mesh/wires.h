#pragma once

#include "mesh/drawing.h"
#include "mesh/sweep.h"

namespace beltrace {

/// Gathers lines and balls into meshes of strands.
class Wires {
 public:
  struct Knot {
    Vec position;
    std::optional<Tint> tint{};
  };

  /// Its ends and its corners are round, and one knot alone is a ball. `weight` multiplies the radius.
  void add_line(std::span<const Knot> knots, double weight = 1);
  void add_ball(const Knot& knot) { add_line({&knot, 1}); }

  /// Those with tints and those without.
  std::vector<Piece> pieces(double radius, const Vec& origin) const;

 private:
  std::vector<std::pair<std::vector<Knot>, double>> runs_;  ///< Each has no corner, and one weight.
};

}  // namespace beltrace
