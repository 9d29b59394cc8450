// Hart, Francis and Kauffman's quaternion demonstrator: a belt with one end fixed, whose frames follow the great
// arc from 1 to the orientation of the tag on its free end.
#pragma once

#include <functional>
#include <vector>

#include "motion/ring.h"

namespace beltrace {

struct BeltState {
  Vec axis = z_axis;
  double twist = 0;  ///< From 0 to 2π.

  Quaternion tag() const { return Quaternion::turn(twist, axis); }
  /// At `share` of the way along a belt that leaves the origin along z. The spine is a helix about the axis.
  Station station(double share, double length) const;
};

/// The tag's orientation at each time, for moves that each multiply it on the right. A move is an axis times an
/// angle. Each takes `seconds`, easing in and out, after a rest of `pause`.
std::function<Quaternion(double)> track_of_moves(std::vector<Vec> moves, double seconds, double pause);

struct BeltLimits {
  double frame_time = 1.0 / 24;
  double catch_up = 1;  ///< How much faster than its track the tag may go, when it is behind.
};

/// A belt whose tag follows a track from time 0. Near -1 the belt swings right round for a small turn of the tag,
/// so the tag slows until the axis moves under 0.1 a frame. At -1 itself it waits for the belt.
class BeltMotion {
 public:
  explicit BeltMotion(const BeltLimits& limits = {}) : limits_(limits) {}

  /// `track` must be the same at every call. The answer does not depend on the calls before, but its cost does.
  BeltState at(const std::function<Quaternion(double)>& track, double time);

 private:
  /// All that going on from some moment needs.
  struct Progress {
    double clock, track_time, step;
    BeltState state;
  };

  BeltLimits limits_;
  std::vector<Progress> milestones_;  ///< A few frames apart.
};

}  // namespace beltrace
