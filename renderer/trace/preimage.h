// The points of a box that a map takes onto a ray. See docs/mathematics.md, "Forward maps".
#pragma once

#include "math/affine_form.h"
#include "simd/lanes.h"
#include "trace/rays.h"

namespace beltrace::BELTRACE_SIMD {

/// A range of some parameter s. It may be empty.
struct Stretch {
  Lanes low, high;

  Mask exists() const { return low <= high; }
  /// Keeps where value + slope · s is not positive. NaN keeps all.
  void keep_under(Lanes value, Lanes slope) {
    const Mask falls = slope < -budget::tiny_length;
    const Lanes root = -value / select(falls, slope, max(slope, budget::tiny_length));
    low = select(falls, max(root, low), low);
    high = select(falls, high, min(root, high));
  }
  /// Keeps where value + slope · s is within ± `limit`.
  void keep_within(Lanes limit, Lanes value, Lanes slope) {
    const Lanes per_slope = reciprocal(max(abs(slope), budget::least_slope));
    const Lanes ahead = select(slope < 0.0, -value, value);
    low = max(low, (-limit - ahead) * per_slope);
    high = min(high, (limit - ahead) * per_slope);
  }
};

/// In units that make the box run from -1 to 1, each such point is within `width`, along each axis, of the line
/// through + s · along. It is taken to within `blur` of t + s · pace along the ray.
///
/// Conversely, wherever that whole section is in the box, one of its points is taken onto the ray, by Brouwer's
/// theorem; and those points make an unbroken curve.
struct Preimage {
  Points through, along, width;
  Lanes t, pace, blur;
  Lanes near, far;  ///< Of the whole box's image, along the ray.
  Mask is_met;      ///< If not, there are no such points.
  Mask
      is_line;  ///< If not, the map is too curved or too flat to tell where they are, and the width is all the box.

  Preimage() = default;

  /// `image` is the map's form over the box, with `rounding` more error. The ray is origin + t · direction.
  Preimage(const Vec3<BoxForm<Lanes>>& image, Lanes rounding, const Points& origin, const Points& direction) {
    const Points offset = centre_of(image) - origin, error = error_of(image) + splat(rounding);
    const auto seen_along = [&](const Points& way) -> BoxForm<Lanes> {
      return {dot(way, offset), image.x.slope * way.x + image.y.slope * way.y + image.z.slope * way.z,
              dot(abs(way), error)};
    };

    // Two directions across the ray, chosen so that their equations are perpendicular in the box. That keeps them
    // accurate in a long, thin one.
    const Basis<Lanes> frame = Basis<Lanes>::around(direction);
    const BoxForm<Lanes> x = seen_along(frame.x), y = seen_along(frame.y), depth = seen_along(direction);
    const Lanes xx = length_squared(x.slope), yy = length_squared(y.slope);
    const Mask x_leads = xx >= yy;
    const BoxForm<Lanes> a = select(x_leads, x, y);
    const Lanes per_a = reciprocal(sqrt(max(max(xx, yy), budget::tiny)));
    const Lanes lean = dot(x.slope, y.slope) * per_a * per_a;
    BoxForm<Lanes> b = select(x_leads, y, x) - a * lean;
    b.error = dot(abs(select(x_leads, frame.y, frame.x) - select(x_leads, frame.x, frame.y) * lean), error);
    const Lanes b_length = length(b.slope), per_b = reciprocal(max(b_length, budget::tiny_length));

    const Points a_way = a.slope * per_a, b_way = b.slope * per_b, line = cross(a_way, b_way);
    const Lanes line2 = length_squared(line);
    const Mask is_known = depth.error + a.error < budget::huge_gradient;
    is_met = !(abs(a.centre) > a.radius() || abs(b.centre) > b.radius());
    is_line = is_known && line2 > 0.25 && b_length > b.error * 0.05;

    // The moves in the box that change each equation alone, by 1.
    const Points zero = splat(Lanes(0.0));
    const Points by_a = select(is_line, cross(b_way, line) * (per_a / line2), zero);
    const Points by_b = select(is_line, cross(line, a_way) * (per_b / line2), zero);
    const Lanes rise = dot(depth.slope, line);
    through = select(is_line, -(by_a * a.centre + by_b * b.centre), zero);
    along = select(is_line, line * sign(rise), zero);
    width = select(is_line, abs(by_a) * a.error + abs(by_b) * b.error, splat(Lanes(2.0)));
    const Lanes reach = select(is_known, depth.radius(), far_away);
    const Lanes middle = select(is_known, depth.centre, 0.0);
    t = select(is_line, middle + dot(depth.slope, through), middle);
    pace = select(is_line, abs(rise), 0.0);
    blur =
        select(is_line, depth.error + abs(dot(depth.slope, by_a)) * a.error + abs(dot(depth.slope, by_b)) * b.error,
               reach);
    near = middle - reach;
    far = middle + reach;
  }

  Points at(Lanes s) const { return through + along * s; }
  Lanes t_at(Lanes s) const { return t + pace * s; }

  /// Where the line is within these limits.
  Stretch within(const Points& limit) const {
    Stretch stretch{-2.0,
                    2.0};  // The line's origin is its nearest to the centre, and the corners are √3 from that.
    stretch.keep_within(limit.x, through.x, along.x);
    stretch.keep_within(limit.y, through.y, along.y);
    stretch.keep_within(limit.z, through.z, along.z);
    return stretch;
  }
  /// Keeps what may be between two places on the ray.
  void clip(Stretch& stretch, Lanes from, Lanes to) const {
    stretch.keep_under(from - blur - t, -pace);
    stretch.keep_under(t - blur - to, pace);
  }
  /// Moves the origin of s.
  void shift(Lanes s) {
    through = at(s);
    t = t_at(s);
  }
};

}  // namespace beltrace::BELTRACE_SIMD
