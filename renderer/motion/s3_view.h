// Ways to draw unit quaternions in three dimensions.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "motion/view4.h"

namespace beltrace {

struct S3View {
  enum class Kind : uint8_t {
    vector,         ///< Hanson: the vector part, in the unit ball.
    stereographic,  ///< From -1, so that the equator w = 0 is the unit sphere.
    two_balls,      ///< Bickford: the vector part, in the left ball if w < 0 and otherwise in the right.
    slice,          ///< Hart, Francis and Kauffman: the sphere j = 0, with 1 at the top.
    gauss,          ///< Hopf's map: each frame's z, on the unit sphere.
  };
  enum class Half : uint8_t { both, positive, negative };
  static constexpr double ball_offset = 1.2;

  Kind kind = Kind::vector;
  Quaternion left{}, right{};   ///< The view is first turned in four dimensions: q becomes left · q · right.
  Quaternion into_slice{};      ///< Turns vector parts, for `slice`.
  Half half = Half::both;       ///< What shows, by the sign of w.
  double offset = ball_offset;  ///< Of each of the two balls.
  double reach = 3;             ///< Where the stereographic view ends.

  Fingerprint fingerprint() const { return Fingerprint::of(kind, left, right, into_slice, half, offset, reach); }

  /// For `slice`: a path that lies on some other sphere through ±1, as the unfurling's does, is turned onto j = 0.
  /// A loop from 1 is turned to set out along k and to lean towards i, as in their figure 6.
  S3View fitted_to(std::span<const Quaternion> path) const;

  Vec point(const Quaternion& q) const;
  bool shows(const Quaternion& q) const;
  /// The path's image, broken where it leaves the view or changes ball.
  std::vector<std::vector<Vec>> lines(std::span<const Quaternion> path) const;
  /// The vector part of the point where the way from a to b meets the equator w = 0, if it does.
  std::optional<Vec> crossing(const Quaternion& a, const Quaternion& b) const;

  /// The same view in the form that surfaces are drawn by: q is first made `lifted`, and then goes through `lens`.
  /// For two balls it is that of one half, without the offset.
  Quaternion lifted(const Quaternion& q) const;
  View4 lens() const;
};

}  // namespace beltrace
