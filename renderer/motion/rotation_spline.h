#pragma once

#include <array>
#include <functional>
#include <vector>

#include "math/quaternion.h"

namespace beltrace {

/// An orientation for each time, continuous in sign. It holds still before `start` and after `end`.
struct RotationTrack {
  std::function<Quaternion(double)> at = [](double) { return Quaternion{}; };
  double start = 0;
  double end = 0;
  std::vector<Quaternion> keys{};
  std::vector<Quaternion> control_polygon{};        ///< Of a rational spline only. These points are off the sphere.
  std::vector<std::array<Quaternion, 4>> cubics{};  ///< Likewise: the Bézier curves that it is the image of.
};

enum class Spline : uint8_t {
  slerp,        ///< C⁰: great arcs.
  catmull_rom,  ///< C¹: Barry and Goldman's pyramid of slerps.
  bezier,       ///< C¹: cubics by de Casteljau's slerps, with inner control points chosen from the neighbours.
  bspline,      ///< C²: passes through the first and last keys only.
  rational,     ///< C²: Johnstone and Williams.
};

/// `times` increase. The keys are unit quaternions, with their signs as given, at most 90° of arc apart.
RotationTrack spline_track(Spline spline, std::vector<double> times, std::vector<Quaternion> keys);

/// The same path over the same span, at constant angular speed. `knots` are the times at which it may have corners.
RotationTrack at_constant_speed(RotationTrack track, const std::vector<double>& knots);

/// A control point in homogeneous form: the point is `scaled / weight`.
struct WeightedQuaternion {
  Quaternion scaled{0, {}};
  double weight = 0;
};

/// A rational Bézier curve of degree six that lies exactly on S³.
struct RationalSegment {
  std::array<WeightedQuaternion, 7> control;
  std::array<Quaternion, 4> cubic;  ///< The Bézier curve in four dimensions that it is the image of.

  Quaternion at(double u) const;
};

/// Johnstone and Williams' C² spline through two or more unit quaternions, a segment between each pair.
std::vector<RationalSegment> rational_spline(const std::vector<double>& times, const std::vector<Quaternion>& keys);

}  // namespace beltrace
