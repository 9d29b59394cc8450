// Frames along space curves, after Hanson.
#pragma once

#include "motion/curve.h"
#include "motion/ring.h"

namespace beltrace {

enum class Framing : uint8_t {
  frenet,    ///< x is the normal and y the binormal.
  geodesic,  ///< The least turn that takes the z axis to the tangent.
  parallel,  ///< No turning about the tangent.
  closed,    ///< The shortest path on S³ that meets its pins, and comes back to itself if the curve does.
};

/// A frame that is held.
struct Pin {
  double t = 0;
  Vec x;          ///< The frame's x is as near to this as the tangent lets it be.
  int turns = 0;  ///< Whole turns of roll that are added on the way to it.
};

struct FrameChoices {
  std::vector<Pin> pins{};  ///< In order of t. These two are for the closed frame.
  Closing closing = Closing::shortest;
  bool by_differences = false;  ///< Derivatives come from the neighbouring stations, as in Hanson's tables.
};

/// Even steps, of which the nearest to each pin is moved onto it. Throws InputError if two pins share one.
std::vector<double> pinned_steps(double from, double to, int segments, std::span<const Pin> pins);

/// The same curve, whose points have all that this framing reads. `step` is for `by_differences`.
Curve prepared_for(Curve curve, Framing framing, bool by_differences, double step);

/// The angle between the frames that two such points will get, apart from any pins.
double turn_between(const CurvePoint& a, const CurvePoint& b, Framing framing);

/// Whether its ends meet; and whether they do so going the same way.
bool ends_meet(const CurvePiece& piece);
bool is_closed(const CurvePiece& piece);

/// Sets the points' frames, continuous in sign. Each pin goes to the nearest point. Where pins roll the frame by
/// more than `most_roll` from one point to the next, points are added. A piece that goes nowhere is emptied. Throws
/// InputError, naming the place, if the frame cannot exist.
void frame_curve(CurvePiece& piece, Framing framing, const FrameChoices& choices = {}, double most_roll = infinity);

/// The length of the frames' path on S³, which is half the angle that they turn through.
double quaternion_length(const CurvePiece& piece);

}  // namespace beltrace
