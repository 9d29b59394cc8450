// All the frames that share a third axis lie on one great circle of S³, a ring, which is a fibre of Hopf's map.
#pragma once

#include "math/quaternion.h"

namespace beltrace {

/// A place on a curve with its frame, whose z is the tangent.
struct Station {
  Vec position;
  Quaternion frame;
};

/// The frame turned about its own third axis. Two whole turns go once round the ring.
inline Quaternion rolled(const Quaternion& frame, double angle) { return frame * Quaternion::turn(angle, z_axis); }

/// The roll, within ±2π, that takes one frame to another on its ring.
inline double roll_between(const Quaternion& from, const Quaternion& to) {
  const Quaternion gap = conjugate(from) * to;
  return 2 * std::atan2(gap.v.z, gap.w);
}

/// The frame after the least turn that gives it this third axis: a step of parallel transport.
inline Quaternion transported(const Quaternion& frame, const Vec& axis) {
  return normalize(Quaternion::between(rotate(z_axis, frame), axis) * frame);
}

/// The two classes of frames that come back to themselves: on S³ they end at q, or at -q.
enum class Closing : uint8_t { shortest, same, opposite };

/// The least roll that takes a frame to another, with the sign that the class asks for.
inline double closing_roll(const Quaternion& from, const Quaternion& to, Closing closing) {
  return roll_between(from, closing == Closing::shortest ? nearest_sign(to, from)
                            : closing == Closing::same   ? to
                                                         : -to);
}

}  // namespace beltrace
