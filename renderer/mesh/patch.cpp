#include "mesh/patch.h"

#include <fmt/format.h>

#include <algorithm>
#include "motion/curve.h"

namespace beltrace {
namespace {

/// A little way into the domain, and off any line of symmetry.
Vec beside(const Vec& place, double distance) {
  return place + Vec{place.x < 0.75 ? 1.0 : -1.0, place.y < 0.75 ? 0.618 : -0.618, 0} * distance;
}

/// The same, or else in another of four directions, where that way leads over the rim.
Vec beside(const Patch& patch, const Vec& place, double distance) {
  const Vec step = beside(place, distance) - place;
  for (const Vec& way : {step, -step, Vec{-step.y, step.x, 0}, Vec{step.y, -step.x, 0}}) {
    if (patch.is_within(place + way)) return place + way;
  }
  return place + step;
}

double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<long>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

Patch::Patch(const std::array<Expression, 4>& formulas, const Interval& u, const Interval& v)
    : formulas_(formulas), ranges_{u, v} {
  // First for where it is defined, which may be a narrow strip, and then for its peaks.
  const Knots for_rims = knots_ = doubted_knots(
      [&](const Bounds& cell) {
        const Vec size =
            extent_in(cell.low, cell.high) == Parametric::Extent::tangled ? cell.high - cell.low : Vec();
        return Vec2<double>{size.x, size.y};
      },
      1e-5);
  measure(samples());
  const Knots for_peaks = doubted_knots(
      [&](const Bounds& cell) {
        const bool is_hidden = extent_in(cell.low, cell.high) == Parametric::Extent::nowhere;
        return is_hidden ? Vec2<double>() : formulas_.doubt_over(box_of(cell.low, cell.high));
      },
      0.1 * radius_);
  for (size_t i = 0; i < 2; ++i) {
    knots_[i].clear();
    std::ranges::set_union(for_rims[i], for_peaks[i], std::back_inserter(knots_[i]));
  }
  const PatchSamples found = samples();
  measure(found);
  knots_ = telling_knots(knots_, found, 0.01 * radius_);
}

Vec Patch::parameters(const Vec& place) const {
  const auto within = [](const Interval& range, double share) {
    return range.low * (1 - share) + range.high * share;
  };
  return {within(ranges_[0], place.x), within(ranges_[1], place.y), 0};
}

std::string Patch::describe(const Vec& place) const {
  const Vec at = parameters(place);
  const auto tidy = [](double x, const Interval& range) { return abs(x) < 1e-5 * abs(range.width()) ? 0 : x; };
  return fmt::format("u = {:.4g}, v = {:.4g}", tidy(at.x, ranges_[0]), tidy(at.y, ranges_[1]));
}

Vec3<Interval> Patch::box_of(const Vec& a, const Vec& b) const {
  return box_between(min(parameters(a), parameters(b)), max(parameters(a), parameters(b)));
}

void Patch::refuse_pole(const Vec& place) const {
  throw InputError(fmt::format("the surface runs off to infinity near {}; keep the ranges of u and v clear of that",
                               describe(place)));
}

void Patch::require_no_pole(const Vec& place, const Vec& step) const {
  const auto beside = [&](double share) {
    const Vec near = place + normalize(step) * share;
    return near == clamp(near, Vec(), splat(1.0)) ? formulas_.point(parameters(near)) : std::nullopt;
  };
  if (diverges(beside, 1e-4 * radius_)) refuse_pole(place);
}

std::optional<Quaternion> Patch::point(const Vec& place) const {
  std::optional<Quaternion> p = formulas_.point(parameters(place));
  if (!p || dot(*p, *p) < square(too_far_)) return p;
  // It may be only 0/0, as in sin(u)/u.
  const Vec near = beside(*this, place, 1e-9);
  require_no_pole(place, near - place);
  if (p = formulas_.point(parameters(near)); p && !(dot(*p, *p) < square(too_far_))) refuse_pole(place);
  return p;
}

std::array<Quaternion, 2> Patch::derivatives(const Vec& place) const {
  const auto [by_u, by_v] = formulas_.derivatives(parameters(place));
  return {by_u * ranges_[0].width(), by_v * ranges_[1].width()};
}

PatchSamples Patch::samples() const {
  return PatchSamples::of(knots_[0].size(), knots_[1].size(), [&](size_t i, size_t j) {
    return point({knots_[0][i], knots_[1][j], 0});
  });
}

void Patch::measure(const PatchSamples& samples) {
  std::vector<Quaternion> points;
  std::vector<double> distances;
  Quaternion sum{0, {}};
  for (const auto& p : samples.items) {
    if (p) points.push_back(*p);
  }
  if (points.empty())
    throw InputError(
        "the surface is undefined all over its ranges of u and v; look for a root or a logarithm of a negative "
        "number");
  for (const Quaternion& p : points) {
    sum = sum + p;
    distances.push_back(length(p));
  }
  reach_ = std::ranges::max(distances);
  radius_ = 0;
  for (const Quaternion& p : points) radius_ = max(radius_, length(p - sum * (1.0 / points.size())));
  // It has a pole if it grows far past what it is at uneven places, none of which is likely to be the pole.
  double usual = 0;
  for (int i = 1; i <= 64; ++i)
    usual = max(usual, length(point(Bounds::box({}, {1, 1, 0}).scattered(i)).value_or(points[0])));
  too_far_ = min(1e6 * max(usual, 1e-3 * min(reach_, 1e3)) + 1e-300, 1e12);
}

std::optional<ProjectedPatch::Point> ProjectedPatch::point(const Vec& place) const {
  const auto p = patch.point(place);
  if (!p) return std::nullopt;
  const Quaternion turned = view.turn(*p);
  if (!view.shows(turned)) return std::nullopt;
  return Point{view.point(turned), turned.w};
}

SurfacePoint ProjectedPatch::frame(const Vec& place) const {
  const Quaternion p = view.turn(patch.point(place).value_or(Quaternion{0, {}}));
  for (const double distance : {0.0, 1e-8, 1e-6, 1e-4, 1e-2}) {
    if (distance == 0 && !patch.is_within(place)) continue;
    const auto [by_u, by_v] = patch.derivatives(distance == 0 ? place : beside(patch, place, distance));
    const Vec along_u = view.direction(p, view.turn(by_u));
    const Vec along_v = view.direction(p, view.turn(by_v));
    const Vec normal = cross(along_u, along_v);
    if (length(normal) > 1e-11 * (length_squared(along_u) + length_squared(along_v)) + 1e-300)
      return {view.point(p), normalize(along_u), normalize(normal)};
  }
  return {view.point(p), x_axis, z_axis};
}

Vec ProjectedPatch::rim_between(Vec shown, Vec hidden) const {
  const Vec rim = bisect(shown, hidden, 44, [&](const Vec& place) { return point(place).has_value(); }).first;
  patch.require_no_pole(rim, shown - hidden);
  return rim;
}

// A pole is the place that the surface goes furthest to.
void ProjectedPatch::require_no_pole(Vec from, Vec to) const {
  const Vec step = to - from;
  const Quaternion usual =
      patch.point(from - step * (from - step == clamp(from - step, Vec(), splat(1.0)) ? 1 : -2))
          .value_or(Quaternion());
  const auto distance = [&](const Vec& place) { return length(patch.point(place).value_or(usual) - usual); };
  for (int i = 0; i < 64; ++i) {
    const Vec first = mix(from, to, 1.0 / 3), second = mix(from, to, 2.0 / 3);
    distance(first) > distance(second) ? to = second : from = first;
  }
  for (const double side : {-1, 1}) patch.require_no_pole(from, step * side);
}

// A steep part is left behind by halving, and a jump is not. A root, whose gap shrinks only slowly, is no jump.
bool ProjectedPatch::tears(Vec from, Vec to, double gap) const {
  auto a = point(from);
  auto b = point(to);
  for (int i = 0; i < 32 && a && b; ++i) {
    const double before = length(b->position - a->position);
    if (before <= gap) return false;
    if (i % 8 == 0) gap = max(gap, (i == 0 ? 0.3 : 0.8) * before);
    const Vec middle = (from + to) / 2;
    const auto m = point(middle);
    const bool in_first = m && length(m->position - a->position) > length(b->position - m->position);
    (in_first ? to : from) = middle;
    (in_first ? b : a) = m;
  }
  return a && b;
}

PatchScale::PatchScale(const ProjectedPatch& patch) {
  std::vector<Vec> points;
  Bounds bounds;
  for (const double t : patch.patch.knots()[1]) {
    for (const double s : patch.patch.knots()[0]) {
      if (const auto p = patch.point({s, t, 0})) bounds.include(points.emplace_back(p->position));
    }
  }
  if (points.empty()) return;
  const auto over_points = [&](const auto& measure) {
    std::vector<double> values(points.size());
    std::ranges::transform(points, values.begin(), measure);
    return values;
  };
  for (int axis = 0; axis < 3; ++axis) middle_[axis] = median(over_points([&](const Vec& p) { return p[axis]; }));
  radius_ = std::ranges::max(over_points([&](const Vec& p) { return length(p - (bounds.low + bounds.high) / 2); }));
  const double usual = 3 * median(over_points([&](const Vec& p) { return length(p - middle_); }));
  bulk_ = patch.view.perspective ? clamp(usual, 0.02 * radius_, radius_) : radius_;
}

}  // namespace beltrace
