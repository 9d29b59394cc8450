#include "field/deformations/bend.h"

#include "beltrace/error.h"

namespace beltrace {

Bend::Bend(double curvature, double from, double to, const Bounds& solid)
    : curvature_(abs(curvature) < 1e-9 ? 1e-9 : curvature),
      from_(from),
      to_(to),
      middle_(curvature_ * (from + to) / 2),
      half_angle_(abs(curvature_) * (to - from) / 2),
      middle_sine_(std::sin(middle_)),
      middle_cosine_(std::cos(middle_)),
      least_radius_(1 - max(curvature_ * solid.low.y, curvature_ * solid.high.y)) {
  if (least_radius_ < 0.01) {
    throw InputError("the solid reaches the centre of this bend; lower the rate, or make the solid thinner in y");
  }
  const double straight = max(0, max(from - solid.low.z, solid.high.z - to));
  const double spread = half_angle_ + std::atan(straight * abs(curvature_) / least_radius_);
  if (spread > pi + 1e-9) throw InputError("this bend curls the solid past a full circle; lower the rate");
  seam_gap_ = max(0, least_radius_ * std::sin(max(spread, pi / 2)));
}

Bounds Bend::image(const Bounds& solid) const {
  constexpr int slices = 256;
  Bounds result;
  for (unsigned corner = 0; corner < 4; ++corner) {
    for (int i = 0; i <= slices; ++i) {
      result.include(forward(mix(solid.corner(corner), solid.corner(corner + 4), static_cast<double>(i) / slices)));
    }
  }
  const double stretch = max(1, max(abs(1 - curvature_ * solid.low.y), abs(1 - curvature_ * solid.high.y)));
  return result.padded(stretch * (solid.high.z - solid.low.z) / (2 * slices));
}

Bend Bend::for_blend(const Bounds& solid) const try {
  return Bend(curvature_, from_, to_, solid);
} catch (const InputError&) {
  Bend same = *this;
  same.bounded_ = false;
  return same;
}

}  // namespace beltrace
