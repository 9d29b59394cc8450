// What a shape offers. Its distance is negative inside, and generic in the number type.
//
//   traits                           Its ShapeTraits.
//   bounds(sizes)                    Bounds on the solid.
//   distance(p, sizes)               At one point; or else
//   distances(points, sizes, out)    for a whole batch, which suits a shape that reads a table.
//   uv(p, sizes)                     Optional: texture coordinates.
//   thinnest(sizes)                  Optional: if it has parts much thinner than its bounds.
//   sublevel(sizes, level)           If its distance understates that to its bounds: see Solid.
//
// It may own data, by a shared_ptr to const. It then answers batches, and has a fingerprint() that covers the data.
#pragma once

#include <array>

#include <cstdint>
#include <span>
#include "math/bounds.h"

namespace beltrace {

/// A shape's lengths. Scaling them all scales the shape. They are kept apart from it, and generic, so that each
/// SIMD lane can hold a different member of a large union.
template <class T>
using Sizes = std::array<T, 4>;

/// A solid that rays meet with no marching.
enum class ClosedForm : uint8_t {
  none,
  half_space,  ///< z < 0.
  ball,        ///< Its radius is the first size.
};

enum class Slope : uint8_t {
  at_most_one,  ///< The distance is never overstated, so its range over a region follows from the centre's value.
  smooth,     ///< Likewise, and it has no creases near the surface, so evaluating it on a small range gives a close
              ///< one.
  linear,     ///< Likewise, and evaluating it on a range gives its exact range.
  estimated,  ///< It is a mere guess close to the surface, so the no-holes promise does not cover it.
};

struct ShapeTraits {
  bool convex = false;  ///< Its distance is a convex function, so rays that leave it get a head start.
  Slope slope = Slope::at_most_one;
  ClosedForm closed_form = ClosedForm::none;
  bool is_box = false;  ///< Its distance and sizes are a Box's, so it can be fused with others.
};

template <class Kind>
concept AnswersBatches = requires(Kind kind, std::span<const Vec> points, Sizes<double> sizes, double* out) {
  kind.distances(points, sizes, out);
};

}  // namespace beltrace
