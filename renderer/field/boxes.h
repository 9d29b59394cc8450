// The distance to a union of boxes, for a batch of points.
//
// Each box gives the square of the distance outside it, or else minus the depth. Those are in the order of the
// distances, so one root serves for all.
#pragma once

#include <algorithm>
#include <span>

#include "field/program.h"

namespace beltrace {

/// Leaves the least such number so far in `least`.
template <bool Mirrored, class T>
[[gnu::flatten]] void measure_box(const instruction::Boxes::Member& box, std::span<const Vec3<T>> points,
                                  bool is_first, T* least) {
  // But for rounding, a mirrored box is off the origin along one axis at most. That one goes first.
  const int first = box.centre.x > std::max(box.centre.y, box.centre.z) ? 0 : box.centre.y > box.centre.z ? 1 : 2;
  const auto [a, b, c] = axes_from<T>(first);
  const auto rolled = [&](const Vec& v) { return Vec3<T>{v[first], v[(first + 1) % 3], v[(first + 2) % 3]}; };
  const Vec3<T> centre = rolled(box.centre), half = rolled(box.half);
  const T zero(0.0);
  for (const Vec3<T>& p : points) {
    const Vec3<T> offset =
        Mirrored ? Vec3<T>{abs(p.*a) - centre.x, p.*b, p.*c} : Vec3<T>{p.*a, p.*b, p.*c} - centre;
    const Vec3<T> beyond = abs(offset) - half;
    const Vec3<T> outside = max(splat(zero), beyond);
    const T own = min(zero, largest(beyond)) + square(outside.x) + square(outside.y) + square(outside.z);
    *least = is_first ? own : min(*least, own);
    ++least;
  }
}

/// The points are in the boxes' axes. `spare` has room for a number for each.
template <class T>
[[gnu::flatten]] void measure_boxes(const instruction::Boxes& boxes, std::span<const Vec3<T>> points, T* spare,
                                    T* out) {
  for (const auto& box : boxes.members) {
    const bool is_first = &box == boxes.members.data();
    boxes.mirrored ? measure_box<true>(box, points, is_first, spare)
                   : measure_box<false>(box, points, is_first, spare);
  }
  const T round = boxes.round, zero(0.0);
  const bool unite = boxes.unite;
  for (size_t i = 0; i < points.size(); ++i) {
    const T distance = sqrt(max(zero, spare[i])) + (min(zero, spare[i]) - round);
    out[i] = unite ? min(out[i], distance) : distance;
  }
}

}  // namespace beltrace
