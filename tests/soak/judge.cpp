#include "soak/judge.h"

namespace model {
namespace {

constexpr double float_floor = 2e-6;  ///< Of the coordinates' size.
/// Floats can hardly tell the faces of a leaf under this many floors thick, so it is judged only for holes.
constexpr double foil = 50;
constexpr double farthest_origin = 3;  ///< In radii.
constexpr double normal_tolerance = 0.02;
/// A hit may be 2δ from its crossing, along the ray, and rounding is at most δ more.
constexpr double hit_reach = 3;
/// A few samples screen a point, and this many confirm it before it counts as a fault.
constexpr int screening = 8;
constexpr int confirming = 3000;

}  // namespace

Judge::Judge(const Solid& solid, bool glass, double tolerance, double radius, Dice& dice)
    : solid_(solid), dice_(dice) {
  std::array<std::vector<Point>, 2> cloud;  // Outside, and inside.
  Point low{1e300, 1e300, 1e300};
  Point high = low * -1;
  for (int i = 0; i < 1000; ++i) {
    const Point p = solid.point_near(dice);
    cloud[is_inside(p) ? 1 : 0].push_back(p);
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  const auto [thickness, thinnest, coarsest] = solid.measures(glass);
  thicknesses_ = thickness;
  radius_ = norm(high - low) / 2;
  rounding_ = float_floor * std::max(coarsest, radius_);
  for (const double part : thinnest)
    depths_.push_back(std::max(std::min(tolerance * std::min(radius, radius_), part / 20), rounding_));

  for (int i = 0; i < 250 && !cloud[0].empty() && !cloud[1].empty(); ++i) {
    const Point from = cloud[1][dice.below(cloud[1].size())];
    const Face face = face_between(from, cloud[0][dice.below(cloud[0].size())]);
    for (const bool inside : {true, false}) {
      const Point p =
          face.point + face.normal * (depth(face.paint) * (1.02 + dice.decades(-2, 1)) * (inside ? -1 : 1));
      if (is_deep(p, inside, screening)) witnesses_.push_back({p, face.normal, inside});
    }
  }
  if (std::ranges::none_of(witnesses_, &Witness::inside)) witnesses_.clear();
}

Point Judge::normal_at(Point p) const {
  const double h = 1e-3 * rounding_;
  const double here = at(p).value;
  const auto rise = [&](Point way) { return at(p + way * h).value - here; };
  return unit({rise({1, 0, 0}), rise({0, 1, 0}), rise({0, 0, 1})});
}

Judge::Face Judge::face_between(Point inside, Point outside) const {
  for (int i = 0; i < 50 && norm(inside - outside) > 1e-5 * rounding_; ++i) {
    const Point middle = (inside + outside) * 0.5;
    (is_inside(middle) ? inside : outside) = middle;
  }
  const auto [value, paint, is_fold] = at(outside);
  return {outside, normal_at(outside), paint, value - at(inside).value > rounding_};
}

bool Judge::is_deep(Point p, bool inside, int samples) {
  const auto [value, paint, is_fold] = at(p);
  if ((value < 0) != inside) return false;
  for (int i = 0; i < samples; ++i) {
    if (is_inside(p + (i % 4 == 3 ? dice_.in_ball() : dice_.direction()) * depth(paint)) != inside) return false;
  }
  return true;
}

Ray Judge::aimed_ray(bool may_start_inside) {
  for (int attempt = 0;; ++attempt) {
    const Witness& witness = witnesses_[dice_.below(witnesses_.size())];
    Point direction = dice_.direction();
    if (dice_.chance(0.5))
      direction =
          unit(direction - witness.normal * (inner(direction, witness.normal) * (1 - dice_.decades(-4, -1))));
    const double length = radius_ * farthest_origin * (dice_.chance(0.5) ? 1 : dice_.decades(-3, 0));
    Ray ray{witness.point - direction * length, direction};
    ray.inside = is_inside(ray.origin);
    if (ray.inside != witness.inside) ray.witness = length;
    if ((ray.inside && !may_start_inside) || (!ray.witness && attempt < 3)) continue;
    const double clearance = 2 * std::ranges::max(depths_);
    const auto is_clear = [&](Point way) {
      return is_inside(ray.origin + way) == ray.inside && is_inside(ray.origin - way) == ray.inside;
    };
    if (is_clear(direction * clearance) && is_clear(witness.normal * rounding_) &&
        (!(length < radius_) || is_deep(ray.origin, ray.inside, 4)))
      return ray;
  }
}

std::optional<Ray> Judge::bounced_ray(const Ray& ray, const Hit& hit) {
  const Point away = hit.normal * (ray.inside ? -1 : 1);
  const Point direction = unit(away * 1.001 + dice_.direction());
  for (const Point way : {away, away * -1, direction, direction * -1}) {
    if (is_inside(hit.restart + way * (rounding_ / 4)) != ray.inside) return std::nullopt;
  }
  return Ray{hit.restart, direction, ray.inside, std::nullopt, hit.foothold};
}

double Judge::shadow_length(const Ray& ray, const std::optional<Hit>& hit) {
  if (ray.witness && dice_.chance(0.5)) return *ray.witness + 2 * depth_at(ray.at(*ray.witness));
  return (hit ? std::min(hit->distance, 2 * farthest_origin * radius_) : radius_) * dice_.between(0, 2);
}

bool Judge::is_foil(int paint) const { return thicknesses_[static_cast<size_t>(paint)] < foil * rounding_; }

bool Judge::is_hole(const Ray& ray, double t) {
  if (!is_deep(ray.at(t), !ray.inside, confirming)) return false;
  const double reach = depth_at(ray.at(t));
  return !crosses({ray.origin, ray.direction, !ray.inside}, t - reach, t + reach, 200);
}

bool Judge::crosses(const Ray& ray, double from, double to, int samples) const {
  for (int i = 0; i < samples; ++i) {
    if (is_inside(ray.at(to + (from - to) * i / samples)) != ray.inside) return true;
  }
  return false;
}

/// Whether it comes within rounding, or δ/4, of the other side. A razor's edge is too thin to be found by chance,
/// so likely points are also moved along their normals.
bool Judge::touches(const Ray& ray, double from, double to, int samples) {
  const double side = ray.inside ? -1 : 1;
  double best = from;
  double least = 1e300;
  for (int i = 0; i < samples; ++i) {
    const double nearby = best + (to - from) * dice_.between(-1, 1) * dice_.decades(-6, -1);
    const double t = i % 4 == 3 ? std::clamp(nearby, from, to) : dice_.between(from, to);
    const Point p = ray.at(t);
    const double near = std::max(rounding_, depth_at(p) / 4);
    if (is_inside(p + dice_.in_ball() * near) != ray.inside) return true;
    const bool nearer = at(p).value * side < least;
    if (nearer) std::tie(least, best) = std::pair(at(p).value * side, t);
    if (!nearer && i % 64 != 0) continue;
    const Point towards = normal_at(p) * -side;
    const auto height = [&](double step) { return at(p + towards * step).value * side; };
    double low = 0;
    for (double width = near; width > 1e-7 * near; width *= 2.0 / 3) {  // A ternary search.
      if (height(low + width / 3) > height(low + 2 * width / 3)) low += width / 3;
      if (height(low) < 0) return true;
    }
  }
  return crosses(ray, from, to, 100 * confirming);
}

/// The ray is said to be clear for that distance. One ray in 64 is scanned closely.
const char* Judge::of_path(const Ray& ray, double clear) {
  if (ray.witness && *ray.witness < clear - rounding_ && is_hole(ray, *ray.witness)) return "a hole";
  const double end = std::min(clear - rounding_, 2 * farthest_origin * radius_);
  const int samples = dice_.below(64) == 0 ? 128 : 2;
  for (int i = 0; i < samples && end > 0; ++i) {
    if (is_hole(ray, end * (i + dice_.between(0, 1)) / samples)) return "a hole";
  }
  return nullptr;
}

// A point that is δ deep is at least δ past a crossing, and the hit may be 2δ past that.
const char* Judge::of_hit(const Ray& ray, const std::optional<Hit>& hit) {
  if (const char* fault = of_path(ray, hit ? hit->distance - depth(hit->paint) : 1e300)) return fault;
  if (!hit || hit->distance > 4 * farthest_origin * radius_) return nullptr;  // Beyond that, rounding is greater.
  if (is_foil(hit->paint) || is_foil(at(ray.at(hit->distance)).paint)) return nullptr;
  ++faces_;
  const double reach = hit_reach * depth(hit->paint);
  if (!crosses(ray, std::max(hit->distance - reach, 0.0), hit->distance + reach, 300)) {
    if (!touches(ray, hit->distance - reach, hit->distance + reach, confirming))
      return "a hit where there is no surface";
    if (hit->distance < rounding_ && inner(hit->normal, ray.direction) * (ray.inside ? -1 : 1) > 0.1)
      return "a hit on the surface that the ray is leaving";
  }
  return of_face(ray, *hit);
}

/// The normal and the paint must be those of some point of the surface near the hit.
const char* Judge::of_face(const Ray& ray, const Hit& hit) {
  const Point p = ray.at(hit.distance);
  if (angle_between(normal_at(p), hit.normal) < normal_tolerance && at(p).shows(hit.paint)) {
    const Point away = hit.normal * (ray.inside ? -1 : 1);
    const bool buried =
        is_inside(hit.restart) != ray.inside && is_inside(hit.restart + away * depth(hit.paint)) == ray.inside;
    const bool by_this_face = buried && angle_between(normal_at(hit.restart), hit.normal) < normal_tolerance &&
                              !crosses({hit.restart, away * -1, !ray.inside}, 0,
                                       std::abs(inner(hit.restart - p, away)) + rounding_, confirming);
    return by_this_face ? "a bounce that starts behind its surface" : nullptr;
  }
  const char* fault = of_faces_near(ray, hit);
  return fault != nullptr && solid_.sheets() > 1 && fits_one_sheet(ray, hit) ? nullptr : fault;
}

/// Where a map overlaps itself, the faces of two sheets may be closer together than δ, and either will do.
bool Judge::fits_one_sheet(const Ray& ray, const Hit& hit) {
  bool fits = false;
  for (sheet_ = 1; sheet_ <= solid_.sheets() && !fits; ++sheet_) {
    std::array<bool, 2> seen{};
    for (int i = 0; i < confirming && !(seen[0] && seen[1]); ++i)
      seen[is_inside(ray.at(hit.distance) + dice_.in_ball() * (hit_reach * depth(hit.paint))) ? 1 : 0] = true;
    fits = seen[0] && seen[1] && of_faces_near(ray, hit) == nullptr;
  }
  sheet_ = 0;
  return fits;
}

const char* Judge::of_faces_near(const Ray& ray, const Hit& hit) {
  const Point p = ray.at(hit.distance);
  std::array<std::optional<Point>, 2> last;  // Outside, and inside.
  std::optional<Point> first_normal;
  double nearest = pi;
  double spread = 0;
  bool painted = false;
  for (int i = 0; i < 20 * confirming; ++i) {
    const bool wide = i > 15 * confirming;  // These only tell how sharply the surface curves.
    const double reach = hit_reach * depth(hit.paint) * (wide ? 4 : dice_.decades(-2, 0));
    const Point q = p + (i % 2 == 0 ? dice_.in_ball() * reach : ray.direction * (reach * dice_.between(-1, 1)));
    const bool inside = is_inside(q);
    painted = painted || (!wide && at(q).shows(hit.paint));  // Surfaces may be closer together than δ.
    last[inside ? 1 : 0] = q;
    const std::optional<Point> other = last[inside ? 0 : 1];
    if (!other) continue;
    const Face face = inside ? face_between(q, *other) : face_between(*other, q);
    first_normal = first_normal.value_or(face.normal);
    if (!wide) nearest = std::min(nearest, face.is_jump ? 0 : angle_between(face.normal, hit.normal));
    spread = std::max(spread, angle_between(face.normal, *first_normal));
    painted = painted || (!wide && face.paint == hit.paint);
    // Where the surface curves sharply, the samples cannot be expected to find the very place.
    if (painted && nearest < normal_tolerance + spread / 2) return nullptr;
  }
  if (!first_normal) return of_sliver(p, hit);
  return painted ? "a wrong normal" : "a wrong material";
}

/// No random point near the hit is on the other side, as by a razor's edge or where the ray only touches the
/// surface. The least values of the field there lead to that side, if there is one.
const char* Judge::of_sliver(Point p, const Hit& hit) {
  const double reach = hit_reach * depth(hit.paint);
  const double side = is_inside(p) ? -1 : 1;
  Point best = p;
  for (int i = 0; i < 100 * confirming && at(best).value * side >= 0; ++i) {
    const Point q = best + dice_.in_ball() * (reach * dice_.decades(-7, 0));
    if (norm(q - p) < reach && at(q).value * side < at(best).value * side) best = q;
  }
  if (is_inside(best) == is_inside(p)) return "a hit with no surface to give its normal";
  for (int i = 0; i < confirming; ++i) {
    const Point q = best + dice_.direction() * (reach * dice_.decades(-4, 0));
    if (is_inside(q) == is_inside(best)) continue;
    const Face face = side > 0 ? face_between(best, q) : face_between(q, best);
    if (face.is_jump || angle_between(face.normal, hit.normal) < normal_tolerance) return nullptr;
  }
  return "a wrong normal on a sliver";
}

const char* Judge::of_shadow(const Ray& ray, double length, bool blocked, const std::optional<Hit>& hit) {
  const bool hit_within = hit && hit->distance < length + hit_reach * depth(hit->paint);
  if (blocked) {  // It may have found a sliver that the other ray was free to pass.
    return hit_within || touches(ray, 0, length, 100 * confirming) ? nullptr : "a shadow that nothing casts";
  }
  if (of_path(ray, length) != nullptr) return "a shadow with a hole";
  if (!hit_within) return nullptr;
  for (double beyond = 1.5 * depth(hit->paint); hit->distance + beyond < length - rounding_; beyond *= 3) {
    if (is_hole(ray, hit->distance + beyond)) return "a shadow with a hole";
  }
  return nullptr;
}

}  // namespace model
