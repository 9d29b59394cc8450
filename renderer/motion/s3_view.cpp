#include "motion/s3_view.h"
#include "math/transform.h"

namespace beltrace {
namespace {

bool is_negative(const Quaternion& q) { return q.w < -1e-12; }

/// The way that a loop through 1 leans, in the plane with this normal: a circle has 1 - w = g · v, for one g.
Vec lean_of(std::span<const Quaternion> loop, const Vec& normal) {
  Transform moments = Transform::scaling({});
  Vec sum;
  for (const auto& [w, v] : loop) {
    for (int i = 0; i < 3; ++i) moments.rows[i] += v * v[i] + normal * normal[i];
    sum += v * (1 - w);
  }
  const Vec g = moments.inverse().vector(sum);
  return g - normal * dot(g, normal);
}

}  // namespace

S3View S3View::fitted_to(std::span<const Quaternion> path) const {
  S3View fitted = *this;
  Vec area;
  double off_slice = 0;
  Vec farthest;
  std::vector<Quaternion> turned;
  for (size_t i = 0; i < path.size() && kind == Kind::slice; ++i) {
    const Vec v = turned.emplace_back(left * path[i] * right).v;
    if (i > 0) area += cross(turned[i - 1].v, v);
    off_slice = max(off_slice, abs(v.y));
    if (length(v) > length(farthest)) farthest = v;
  }
  if (off_slice < 1e-9) return fitted;
  const Vec normal = length(area) > 1e-12 ? normalize(area) : upright_basis(farthest).y;
  fitted.into_slice = Quaternion::between(normal.y < -0.5 ? -normal : normal, y_axis);
  if (length(area) <= 1e-12 || min(turned.front().w, turned.back().w) < 1 - 1e-9) return fitted;
  if (const Vec lean = lean_of(turned, normal); std::isnormal(length(lean))) {
    const Vec x = normalize(lean), y = cross(x, normal).z < 0 ? -normal : normal;
    fitted.into_slice = conjugate(Quaternion::of({x, y, cross(x, y)}));
  }
  return fitted;
}

Vec S3View::point(const Quaternion& q) const {
  const auto [w, v] = left * q * right;
  switch (kind) {
    case Kind::stereographic: return v / max(1 + w, 1e-12);
    case Kind::two_balls: return v + x_axis * (is_negative({w, v}) ? -offset : offset);
    case Kind::slice: return rotate(v, into_slice) * Vec{1, 0, 1} + y_axis * w;
    case Kind::gauss: return rotate(z_axis, normalize(Quaternion{w, v}));
    default: return v;
  }
}

bool S3View::shows(const Quaternion& q) const {
  const Quaternion turned = left * q * right;
  if (half != Half::both && is_negative(turned) != (half == Half::negative)) return false;
  return kind != Kind::stereographic || (turned.w > -0.9999 && length(point(q)) <= reach);
}

std::optional<Vec> S3View::crossing(const Quaternion& a, const Quaternion& b) const {
  const Quaternion from = left * a * right;
  const Quaternion to = left * b * right;
  if (is_negative(from) == is_negative(to)) return std::nullopt;
  return mix(from.v, to.v, clamp(from.w / (from.w - to.w), 0, 1));
}

std::vector<std::vector<Vec>> S3View::lines(std::span<const Quaternion> path) const {
  const bool splits = kind == Kind::two_balls || half != Half::both;
  std::vector<std::vector<Vec>> result(1);
  for (size_t i = 0; i < path.size(); ++i) {
    if (const auto met = splits && i > 0 ? crossing(path[i - 1], path[i]) : std::nullopt) {
      // Take each line right up to the equator.
      const double side = kind != Kind::two_balls ? 0 : is_negative(left * path[i] * right) ? offset : -offset;
      result.back().push_back(*met + x_axis * side);
      result.push_back({*met - x_axis * side});
    }
    if (shows(path[i])) {
      result.back().push_back(point(path[i]));
    } else if (!result.back().empty()) {
      result.emplace_back();
    }
  }
  return result;
}

// What a lens cuts off is a great depth, so the depth is -w wherever a low w is to go.
Quaternion S3View::lifted(const Quaternion& q) const {
  const auto [w, v] = left * q * right;
  if (kind == Kind::slice || kind == Kind::gauss) return {0, point(q)};
  return {half == Half::negative ? w : -w, v};
}

View4 S3View::lens() const {
  if (kind == Kind::stereographic)
    return {.perspective = true, .deepest = (square(reach) - 1) / (square(reach) + 1)};
  // A map that lies on the equator is shown once.
  return {.deepest = half == Half::both ? infinity : half == Half::negative ? -1e-9 : 1e-9};
}

}  // namespace beltrace
