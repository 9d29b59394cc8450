#include "motion/s3_view.h"

namespace beltrace {

S3View S3View::fitted_to(std::span<const Quaternion> path) const {
  S3View fitted = *this;
  Vec area;
  double off_slice = 0;
  Vec farthest;
  for (size_t i = 0; i < path.size() && kind == Kind::slice; ++i) {
    const Vec v = (left * path[i] * right).v;
    if (i > 0) area += cross((left * path[i - 1] * right).v, v);
    off_slice = max(off_slice, abs(v.y));
    if (length(v) > length(farthest)) farthest = v;
  }
  if (off_slice < 1e-9) return fitted;
  const Vec normal = length(area) > 1e-12 ? normalize(area) : upright_basis(farthest).y;
  fitted.into_slice = Quaternion::between(normal.y < -0.5 ? -normal : normal, y_axis);
  return fitted;
}

Vec S3View::point(const Quaternion& q) const {
  const auto [w, v] = left * q * right;
  switch (kind) {
    case Kind::stereographic: return v / max(1 + w, 1e-12);
    case Kind::two_balls: return v + x_axis * (w < -1e-12 ? -ball_offset : ball_offset);
    case Kind::slice: return rotate(v, into_slice) * Vec{1, 0, 1} + y_axis * w;
    default: return v;
  }
}

bool S3View::shows(const Quaternion& q) const {
  return kind != Kind::stereographic || ((left * q * right).w > -0.99 && length(point(q)) <= stereographic_reach);
}

std::vector<std::vector<Vec>> S3View::lines(std::span<const Quaternion> path) const {
  std::vector<std::vector<Vec>> result(1);
  for (size_t i = 0; i < path.size(); ++i) {
    if (kind == Kind::two_balls && i > 0) {
      const Quaternion a = left * path[i - 1] * right;
      const Quaternion b = left * path[i] * right;
      if ((a.w < -1e-12) != (b.w < -1e-12)) {  // Take each line right up to the equator.
        const Vec crossing = mix(a.v, b.v, clamp(a.w / (a.w - b.w), 0, 1));
        const Vec from_centre = x_axis * (a.w < b.w ? -ball_offset : ball_offset);
        result.back().push_back(crossing + from_centre);
        result.push_back({crossing - from_centre});
      }
    }
    if (shows(path[i])) {
      result.back().push_back(point(path[i]));
    } else if (!result.back().empty()) {
      result.emplace_back();
    }
  }
  return result;
}

}  // namespace beltrace
