// Frames along space curves, after Hanson.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "motion/station.h"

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
  closed,    ///< The shortest path on S³ whose frame comes back to itself. On an open curve, that is `parallel`.
};

/// `segments` + 1 stations, evenly spaced in the parameter, continuous in sign. Throws InputError, naming the
/// place, if the curve or the frame is undefined.
std::vector<Station> frame_curve(const Curve& curve, Framing framing, int segments);

/// The length of the frames' path on S³, which is half the angle that they turn through.
double quaternion_length(std::span<const Station> stations);

}  // namespace beltrace
