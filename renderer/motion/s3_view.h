// Ways to draw unit quaternions in three dimensions.
#pragma once

#include <span>
#include <vector>

#include "math/quaternion.h"

namespace beltrace {

struct S3View {
  enum class Kind : uint8_t {
    vector,         ///< Hanson: the vector part, in the unit ball.
    stereographic,  ///< From -1, so that the equator w = 0 is the unit sphere.
    two_balls,      ///< Bickford: the vector part, in the left ball if w < 0 and otherwise in the right.
    slice,          ///< Hart, Francis and Kauffman: the sphere j = 0, with 1 at the top.
  };
  static constexpr double ball_offset = 1.2;
  static constexpr double stereographic_reach = 3;

  Kind kind = Kind::vector;
  Quaternion left{}, right{};  ///< The view is first turned in four dimensions: q becomes left · q · right.
  Quaternion into_slice{};     ///< Turns vector parts, for `slice`.

  /// For `slice`: a path that lies on some other sphere through ±1, as the unfurling's does, is turned onto j = 0.
  S3View fitted_to(std::span<const Quaternion> path) const;

  Vec point(const Quaternion& q) const;
  bool shows(const Quaternion& q) const;
  /// The path's image, broken where it leaves the view or changes ball.
  std::vector<std::vector<Vec>> lines(std::span<const Quaternion> path) const;
};

}  // namespace beltrace
