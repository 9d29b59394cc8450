#pragma once

#include "mesh/drawing.h"

namespace beltrace {

/// Gathers tubes and balls of one radius into a mesh.
class Wires {
 public:
  struct Knot {
    Vec position;
    std::optional<Tint> tint{};
  };

  /// Its ends are round, and so are its corners, where the tube is broken.
  void add_line(std::span<const Knot> knots);
  void add_ball(const Knot& knot) { balls_.push_back(knot); }
  /// Those with tints and those without. The more there are, the fewer sides each has. Throws InputError past
  /// `max_triangles`.
  std::vector<Piece> pieces(double radius, const Vec& origin) const;

 private:
  std::vector<std::vector<Knot>> runs_;
  std::vector<Knot> balls_;
};

}  // namespace beltrace
