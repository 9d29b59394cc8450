// Formulas for x, y, z and w, in one or two parameters: what curves and patches share.
#pragma once

#include <array>

#include "field/formula/expression.h"
#include "field/formula/tape.h"

namespace beltrace {

class Parametric {
 public:
  explicit Parametric(const std::array<Expression, 4>& formulas);

  /// Nothing where a formula is undefined, as under the root of a negative number. It may be infinite or NaN.
  std::optional<Quaternion> point(const Vec& parameters) const;
  /// Whether it is defined there, and not only just.
  bool is_within(const Vec& parameters) const;
  /// By each parameter.
  std::array<Quaternion, 2> derivatives(const Vec& parameters) const;

  /// Bounds on how far it strays from a plane over a box, along each parameter: the box's side times the spread of
  /// the derivative, or else its own spread. Ranges with no bound at all say nothing, and count as 0.
  Vec2<double> doubt_over(const Vec3<Interval>& box) const;

  /// Where in a box it is defined.
  enum class Extent : uint8_t {
    nowhere,
    everywhere,
    to_a_rim,  ///< On one side of a single rim, which turns through less than a right angle.
    tangled,   ///< There may be a strip, an island, a hole or a corner.
  };
  Extent extent_in(const Vec3<Interval>& box) const;

 private:
  Tape values_;  ///< x, y, z and w, and then the terms that are negative where it is undefined.
  Tape slopes_;  ///< x, y, z and w, each followed by its two derivatives,
  Tape rims_;    ///< and those terms likewise.
  size_t rim_count_ = 0;
};

}  // namespace beltrace
