#pragma once

#include <memory>

#include "light/lights/arrival.h"
#include "light/texture.h"
#include "math/transform.h"

namespace beltrace {

/// A latitude-longitude picture with a table for drawing directions in proportion to its brightness. The middle of
/// the picture is towards -z.
class Panorama {
 public:
  explicit Panorama(std::shared_ptr<const Bitmap> bitmap);

  Color radiance(const Vec& direction) const;
  double pdf(const Vec& direction) const;
  Vec sample(double u, double v) const;

 private:
  Picture picture_;
  std::vector<double> rows_;    ///< Running sums of the rows' weights, from 0.
  std::vector<float> columns_;  ///< The same within each row, scaled to end at 1.
};

/// A sky from a file.
struct Environment {
  std::shared_ptr<const Panorama> panorama;
  Color tint;
  Transform to_world;  ///< A rotation.

  static Reach reach() { return Reach::both; }

  template <class T>
  Arrival<T> sample(const Vec3<T>& point, const Vec2<T>& u) const {
    const auto all = u.x >= 0.0;
    const auto draw = [this](const Vec& square) { return panorama->sample(square.x, square.y); };
    return meet(point, to_world.vector(per_lane(all, draw, Vec3<T>{u.x, u.y, u.y})), T(sky_distance), all);
  }

  template <class T>
  Arrival<T> meet(const Vec3<T>& /*point*/, const Vec3<T>& direction, const T& distance,
                  const MaskOf<T>& active) const {
    const auto escaped = active && distance >= sky_distance;
    const Vec3<T> local = to_world.pull_back(direction);
    const auto radiance = [this](const Vec& d) { return panorama->radiance(d) * tint; };
    const auto pdf = [this](const Vec& d) { return splat(panorama->pdf(d)); };
    return {direction, sky_distance, per_lane(escaped, radiance, local), per_lane(escaped, pdf, local).x};
  }
};

}  // namespace beltrace
