#pragma once

#include "trace/body.h"

namespace beltrace {

/// The part of a ray that lies in a body's bounds, in the body's space. Its parameter τ is the distance from its
/// closest approach to the origin, so a distant camera costs no precision.
template <class T>
struct Chord {
  Vec3<T> closest;
  Vec3<T> direction;
  T from, to;             ///< It is empty unless from < to.
  T to_closest, per_tau;  ///< The distance along the ray in the world is to_closest + τ · per_tau.

  MaskOf<T> enters;  ///< Whether the ray starts before `from`.

  Chord() = default;
  /// `padding` widens the bounds, and lengthens the ray at both ends.
  template <class Padding = double>
  Chord(const Body& body, const Vec3<T>& world_origin, const Vec3<T>& world_direction, const T& limit,
        const Padding& padding = 0.0) {
    const Vec3<T> origin = body.before_turn.point(world_origin);
    const Vec3<T> heading = body.before_turn.vector(world_direction);
    const T speed = length(heading);
    per_tau = reciprocal(speed);
    direction = heading * per_tau;
    const T start = dot(origin, direction);
    closest = body.turned(origin - direction * start);
    direction = body.turned(direction);
    to_closest = -start * per_tau;

    const Vec3<T> to_centre = body.ball.centre.as<T>() - closest;
    const T middle = dot(to_centre, direction);
    const T half =
        sqrt(max(square(body.ball.radius + padding) - length_squared(to_centre - direction * middle), T(0.0)));
    from = max(start - padding, middle - half);
    to = min(start + limit * speed + padding, middle + half);
    for (int axis = 0; axis < 3; ++axis) {
      const T slope = reciprocal(
          select(abs(direction[axis]) < T(budget::least_slope), T(budget::least_slope), direction[axis]));
      const T low = (body.bounds.low[axis] - padding - closest[axis]) * slope;
      const T high = (body.bounds.high[axis] + padding - closest[axis]) * slope;
      from = max(from, min(low, high));
      to = min(to, max(low, high));
    }
    enters = from > start;
  }

  /// Keeps what lies between two distances along the ray in the world, or within `padding` of that.
  template <class Padding = double>
  void clip(const T& near, const T& far, const Padding& padding = 0.0) {
    from = max(from, (near - to_closest) / per_tau - padding);
    to = min(to, (far - to_closest) / per_tau + padding);
  }
};

}  // namespace beltrace
