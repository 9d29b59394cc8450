#pragma once

#include "field/shapes/box.h"
#include "field/shapes/traits.h"

namespace beltrace {

/// A box that is wide in x, thin in y and long in z. Its back is the side y < 0.
struct Belt : Box {
  /// u runs along the belt and v across it.
  static Vec2<double> uv(const Vec& p, const Sizes<double>& sizes) {
    const Vec half = bounds(sizes).high;
    return {0.5 + 0.5 * p.z / half.z, 0.5 + 0.5 * p.x / half.x};
  }
};

}  // namespace beltrace
