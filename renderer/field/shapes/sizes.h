#pragma once

#include <array>

#include "math/bounds.h"

namespace beltrace {

/// A shape's lengths. Scaling them all scales the shape. They are kept apart from it, and generic, so that each
/// SIMD lane can hold a different member of a large union.
///
/// A shape offers `distance(p, sizes)`, negative inside and of slope at most 1, and `bounds(sizes)`.
/// It may offer `uv(p, sizes)`, and `thinnest(sizes)` if it has parts much thinner than its bounds.
/// If `distance` is a convex function it should say `convex`, so that rays which leave it get a head start.
/// If `distance` understates the distance to those bounds, it must offer `sublevel(sizes, level)`: see Solid.
template <class T>
using Sizes = std::array<T, 4>;

template <class Kind>
inline constexpr bool is_convex = requires {
  Kind::convex;
};

}  // namespace beltrace
