#include "motion/framed_surface.h"

#include "motion/view4.h"

namespace beltrace {
namespace {

Quaternion coordinate_frame(const SurfacePoint& p) {
  return Quaternion::of({p.tangent, cross(p.normal, p.tangent), p.normal});
}

/// Each frame comes of its own point and the frame before it: that on its left, or in the first column that below.
template <class Next>
FrameGrid spread_from_corner(const Grid<SurfacePoint>& surface, const Next& next) {
  FrameGrid frames{surface.columns, surface.rows, {coordinate_frame(surface.items[0])}};
  for (size_t i = 1; i < surface.items.size(); ++i)
    frames.items.push_back(
        next(frames.items[i - (i % surface.columns > 0 ? 1 : surface.columns)], surface.items[i]));
  return frames;
}

}  // namespace

FrameGrid coordinate_frames(const Grid<SurfacePoint>& surface) {
  return spread_from_corner(surface, [](const Quaternion& before, const SurfacePoint& p) {
    return nearest_sign(coordinate_frame(p), before);
  });
}

FrameGrid geodesic_frames(const Grid<SurfacePoint>& surface, const Vec& pole) {
  const Quaternion at_pole = Quaternion::between(z_axis, pole);
  return FrameGrid::of(surface.columns, surface.rows, [&](size_t i, size_t j) {
    return Quaternion::between(pole, surface.at(i, j).normal) * at_pole;
  });
}

FrameGrid transported_frames(const Grid<SurfacePoint>& surface) {
  return spread_from_corner(
      surface, [](const Quaternion& before, const SurfacePoint& p) { return transported(before, p.normal); });
}

double quaternion_area(const FrameGrid& frames) {
  double twice = 0;
  for (size_t j = 0; j + 1 < frames.rows; ++j) {
    for (size_t i = 0; i + 1 < frames.columns; ++i) {
      const Quaternion& corner = frames.at(i, j);
      for (const Quaternion& side : {frames.at(i + 1, j), frames.at(i, j + 1)})
        twice += length(cross(side - corner, frames.at(i + 1, j + 1) - corner));
    }
  }
  return twice / 2;
}

std::optional<Vec2<size_t>> find_jump(const FrameGrid& frames) {
  for (size_t j = 0; j < frames.rows; ++j) {
    for (size_t i = 0; i < frames.columns; ++i) {
      const Quaternion& here = frames.at(i, j);
      if ((i > 0 && is_jump(here, frames.at(i - 1, j))) || (j > 0 && is_jump(here, frames.at(i, j - 1))))
        return {{i, j}};
    }
  }
  return std::nullopt;
}

}  // namespace beltrace
