#pragma once

#include "light/sampling.h"

namespace beltrace {

struct Camera {
  Vec position{0, 0, 4};
  Basis<double> axes{x_axis, y_axis, z_axis};  ///< Right, up, and back from the view.
  bool orthographic = false;
  double half_height = 0.3;  ///< Of the picture: at unit distance, or in the world if orthographic.
  double lens_radius = 0;
  double focus = 4;       ///< The distance that is sharp.
  Vec look_at{};          ///< What a viewer turns it about,
  Vec vertical = y_axis;  ///< and what keeps it upright.

  template <class T>
  struct Ray {
    Vec3<T> origin, direction;
  };

  /// `film` is from the picture's centre, in half heights, with y up.
  template <class T>
  Ray<T> ray(const Vec2<T>& film) const {
    const Vec3<T> across = along(axes.x * half_height, film.x) + along(axes.y * half_height, film.y);
    if (orthographic) return {position.as<T>() + across, (-axes.z).as<T>()};
    return {position.as<T>(), normalize(across - axes.z.as<T>())};
  }

  /// The ray from another point of the lens, for `u` in the unit square.
  template <class T>
  Ray<T> defocus(const Ray<T>& central, const Vec2<T>& u) const {
    const auto [x, y] = on_circle(sqrt(u.x) * lens_radius, u.y);
    const Vec3<T> shift = along(axes.x, x) + along(axes.y, y);
    const Vec3<T> to_sharp = central.direction * (-focus / dot(axes.z, central.direction));
    return {central.origin + shift, normalize(to_sharp - shift)};
  }

  /// Film coordinates in x and y, and in z the depth along the view axis.
  Vec project(const Vec& point) const {
    const Vec p = axes.to_local(point - position);
    const double scale = half_height * (orthographic ? 1 : -p.z);
    return {p.x / scale, p.y / scale, -p.z};
  }
};

}  // namespace beltrace
