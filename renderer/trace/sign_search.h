#pragma once

#include "simd/lanes.h"
// The number types come before the evaluator.
#include "field/evaluator.h"
#include "field/union_grid_search.h"
#include "trace/body.h"

namespace beltrace::BELTRACE_SIMD {

/// Finds a surface and its normal from the field's sign alone, in the body's space. At a jump or a pole, the
/// gradient is no guide.
class SignSearch {
 public:
  SignSearch(const Program& program, double delta, double size) : field_(program, 1), delta_(delta), size_(size) {}

  struct Crossing {
    Mask found;
    Points point;   ///< On the outer side, as near as floats allow,
    Points within;  ///< and on the inner.
    Lanes beyond;   ///< How far along the ray that is from the hit.
    Points inward;  ///< The ray's direction, or its opposite if the ray is leaving the solid.
  };

  /// The first crossing along a unit direction, within a few δ of a hit that may be `blur` out of place.
  Crossing crossing_near(const Points& hit, const Points& direction, Lanes blur, Mask wanted) {
    const auto at = [&](Lanes t) { return hit + direction * t; };
    const Lanes reach = blur + budget::search * delta_;
    const Mask starts_inside = is_inside(at(-reach));
    Mask found = Mask::first(0);
    Lanes from = 0.0;
    Lanes to = 0.0;
    for (const int steps : {2, 32}) {  // The finer scan is for slivers.
      for (int i = 0; i < steps && any(wanted && !found); ++i) {
        const Lanes next = reach * (2.0 * (i + 1) / steps - 1);
        const Mask crossed = !found && (is_inside(at(next)) != starts_inside);
        from = select(crossed, next - reach * (2.0 / steps), from);
        to = select(crossed, next, to);
        found = found || crossed;
      }
    }
    const auto [before, after] = bisect(from, to, starts_inside, at);
    const Lanes outer =
        select(starts_inside, after + budget::least_step * size_, before - budget::least_step * size_);
    return {wanted && found, at(outer), at(before + after - outer), outer,
            select(starts_inside, -direction, direction)};
  }

  /// Outward. Two small half circles go from inside the solid to outside; where they cross the surface are
  /// tangents. Where the solid or the gap is too thin for them, it is the `fallback`.
  Points normal_at(const Crossing& crossing, const Points& fallback) {
    const Basis<Lanes> frame = Basis<Lanes>::around(crossing.inward);
    const Lanes radius = max(delta_, budget::least_circle * size_);
    const auto tangent = [&](const Points& across) {
      const auto heading = [&](Lanes angle) {
        const auto [sine, cosine] = sin_cos(angle);
        return frame.z * cosine + across * sine;
      };
      const auto on_circle = [&](Lanes angle) { return crossing.point + heading(angle) * radius; };
      return heading(bisect(0.0, pi, Mask::first(lane_count), on_circle).first);
    };
    const Points first = tangent(frame.x);
    const Points across = frame.z * radius;
    const Mask fits = is_inside(crossing.point + across) && !is_inside(crossing.point - across);
    return select(fits, cross(tangent(frame.y), first), fallback);
  }

 private:
  static constexpr int halvings = 14;

  Mask is_inside(const Points& p) { return field_(p) < 0.0; }

  template <class Path>
  std::pair<Lanes, Lanes> bisect(Lanes from, Lanes to, Mask starts_inside, const Path& path) {
    for (int i = 0; i < halvings; ++i) {
      const Lanes middle = (from + to) * 0.5;
      const Mask crossed = is_inside(path(middle)) != starts_inside;
      from = select(crossed, from, middle);
      to = select(crossed, middle, to);
    }
    return {from, to};
  }

  Evaluator<Lanes> field_;
  double delta_;
  double size_;
};

}  // namespace beltrace::BELTRACE_SIMD
