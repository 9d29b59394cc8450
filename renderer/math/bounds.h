#pragma once

#include "math/transform.h"

namespace beltrace {

struct Ball {
  Vec centre{};
  double radius = 0;

  bool operator==(const Ball&) const = default;
};

/// A region known to lie within both a box and a ball. The ball survives the shell deformations unchanged, and the
/// box fits long, thin things. The default is empty.
struct Bounds {
  Vec low = splat(infinity);
  Vec high = splat(-infinity);
  Ball ball{};

  static Bounds box(const Vec& low, const Vec& high) {
    return {low, high, {(low + high) / 2, length(high - low) / 2}};
  }
  static Bounds centred(const Vec& half, double radius) { return {-half, half, {{}, radius}}; }
  static Bounds sphere(double radius) { return centred(splat(radius), radius); }
  static Bounds everything() { return sphere(infinity); }

  bool operator==(const Bounds&) const = default;
  bool empty() const { return !(smallest(high - low) >= 0); }
  bool finite() const { return ball.radius < infinity; }
  /// Bit 0 of `index` picks the high x, bit 1 the high y, bit 2 the high z.
  Vec corner(unsigned index) const;
  /// The ith of a sequence of points that covers the box evenly.
  Vec scattered(int i) const;
  /// The greatest distance from `point`.
  double reach(const Vec& point = {}) const;
  /// The greatest distance from the z axis.
  double reach_from_axis() const;
  /// The smaller of the ball and the box's own ball.
  Ball tightest_ball() const;

  Bounds padded(double margin) const;
  Bounds transformed(const Transform& map) const;
  void include(const Vec& point);
};

/// The result's ball is centred on the origin, unless one of the two is empty.
Bounds merge(const Bounds& a, const Bounds& b);
Bounds overlap(const Bounds& a, const Bounds& b);

inline double distance_to_segment(const Vec& p, const Vec& a, const Vec& b) {
  return length(p - mix(a, b, clamp(dot(p - a, b - a) / (length_squared(b - a) + 1e-300), 0, 1)));
}

}  // namespace beltrace
