// Frames along space curves, after Hanson.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "motion/ring.h"

namespace beltrace {

struct Curve {
  std::function<Vec(double)> at;
  double from = 0;
  double to = 1;

  /// Whether its ends meet, going the same way.
  bool is_closed() const;
};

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

/// `segments` + 1 stations, continuous in sign, and evenly spaced in the parameter but for those at pins. Throws
/// InputError, naming the place, if the curve or the frame is undefined.
std::vector<Station> frame_curve(const Curve& curve, Framing framing, int segments,
                                 const FrameChoices& choices = {});

/// The length of the frames' path on S³, which is half the angle that they turn through.
double quaternion_length(std::span<const Station> stations);

}  // namespace beltrace
