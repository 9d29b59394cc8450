#include "mesh/patch.h"

#include <fmt/format.h>

#include <algorithm>

#include <set>
#include "math/dual.h"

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

Patch::Patch(std::array<Expression, 4> formulas, const Interval& u, const Interval& v) : ranges_{u, v} {
  Graph merged;
  std::set<Graph::Id> domain;
  std::array<Graph::Id, 12> outputs{};
  for (size_t i = 0; i < 4; ++i) {
    Graph& graph = formulas[i].graph;

    const auto gradient = graph.gradient(formulas[i].value);
    const std::vector<Graph::Id> ids = merged.absorb(graph);
    outputs[i] = ids[formulas[i].value];
    for (const Graph::Id condition : formulas[i].domain) domain.insert(ids[condition]);
    for (size_t by = 0; by < 2; ++by) outputs[4 + 4 * by + i] = ids[gradient[by]];
  }
  std::vector<Graph::Id> with_domain(outputs.begin(), outputs.begin() + 4);
  with_domain.insert(with_domain.end(), domain.begin(), domain.end());
  tape_ = Tape(merged, with_domain);
  const Tape with_slopes(merged, outputs);
  measure(samples());
  knots_ = doubted_knots([&](const Bounds& cell) { return doubt_over(cell, with_slopes); }, 0.1 * radius_);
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

std::optional<Quaternion> Patch::point(const Vec& place) const {
  for (const bool is_exact : {true, false}) {  // The second try is for 0/0, as in sin(u)/u.
    const auto value = tape_.all(parameters(is_exact ? place : beside(place, 1e-9)));
    for (size_t i = 4; is_exact && i < tape_.output_count(); ++i) {
      if (value(i) < -1e-14) return std::nullopt;
    }
    const Quaternion p{value(3), {value(0), value(1), value(2)}};
    if (dot(p, p) < square(too_far_)) return p;
  }
  throw InputError(fmt::format("the surface runs off to infinity near {}; keep the ranges of u and v clear of that",
                               describe(place)));
}

bool Patch::is_within(const Vec& place) const {
  if (tape_.output_count() == 4) return true;
  const auto value = tape_.all(parameters(place));
  bool within = true;
  for (size_t i = 4; i < tape_.output_count(); ++i) within = within && value(i) > 0;
  return within;
}

std::array<Quaternion, 2> Patch::derivatives(const Vec& place) const {
  const auto value = tape_.all(Dual<double>::coordinates(parameters(place)));
  const auto by = [&](int i) {
    return Quaternion{value(3).gradient[i], {value(0).gradient[i], value(1).gradient[i], value(2).gradient[i]}} *
           ranges_[i].width();
  };
  return {by(0), by(1)};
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

Vec2<double> Patch::doubt_over(const Bounds& cell, const Tape& with_slopes) const {
  const Vec a = parameters(cell.low);
  const Vec b = parameters(cell.high);
  const Vec3<Interval> box = box_between(min(a, b), max(a, b));
  const auto range = with_slopes.all(box);
  std::array<double, 2> doubts{};
  for (size_t i = 0; i < 4; ++i) {
    const double spread = range(i).width();
    for (int by = 0; by < 2; ++by) {
      const double doubt = min(range(4 + 4 * by + i).width() * box[by].width(), spread);
      if (doubt < 1e20 * max(radius_, 1)) doubts[by] = max(doubts[by], doubt);  // No bound at all says nothing.
    }
  }
  return {doubts[0], doubts[1]};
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
  return bisect(shown, hidden, 44, [&](const Vec& place) { return point(place).has_value(); }).first;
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
