#include "field/deformations/map.h"

namespace beltrace {

Map Map::by_forward(Mapping forward, const Bounds& solid) {
  Map map;
  map.solver_ = std::make_shared<const Solver>(forward, solid, false);
  map.traced_ = map.forward_ = std::make_shared<const Mapping>(std::move(forward));
  return map;
}

Map Map::by_inverse(Mapping inverse, Formula region) {
  const Bounds bounds = region.bounds();
  Map map;
  map.solver_ = std::make_shared<const Solver>(inverse, bounds, true);
  map.inverse_ = std::make_shared<const Mapping>(std::move(inverse));
  map.region_ = std::make_shared<const Formula>(std::move(region));
  return map.covering({{}, bounds});
}

Map Map::by_both(Mapping forward, Mapping inverse, Mapping traced,
                 std::function<std::optional<Mapping>()> traced_inverse) {
  Map map = pull_back(std::move(inverse));
  map.forward_ = std::make_shared<const Mapping>(std::move(forward));
  map.traced_ = std::make_shared<const Mapping>(std::move(traced));
  map.traced_inverse_ = std::make_shared<Later>();
  map.traced_inverse_->make = std::move(traced_inverse);
  return map;
}

Map Map::identity() {
  return by_both({}, {}, {}, [] { return Mapping(); });
}

const Mapping* Map::inverse_formulas() const {
  if (!traced_inverse_) return inverse_.get();
  Later& later = *traced_inverse_;
  std::call_once(later.once, [&] { later.made = later.make(); });
  return later.made ? &*later.made : nullptr;
}

Map Map::pull_back(Mapping mapping) {
  Map map;
  map.inverse_ = std::make_shared<const Mapping>(std::move(mapping));
  return map;
}

Map Map::without_inverse() const {
  Map map = *this;
  map.traced_inverse_ = std::make_shared<Later>();
  map.traced_inverse_->make = [] { return std::nullopt; };
  return map;
}

Map Map::covering(Cover cover) const {
  Map map = *this;
  map.cover_ = std::make_shared<const Cover>(std::move(cover));
  return map;
}

// By samples, with a wide margin. The greater solid's box may hold a pole, so they count only so far.
Map Map::for_blend(const Bounds& solid, double level) const {
  if (region_) return covering({{}, region_->bounds(level)});
  if (!forward_ || cover_->bounds.empty()) return *this;
  std::vector<Vec> points;
  for (int i = 1; i <= 1024; ++i) {
    const Vec p = solid.padded(0.2 * solid.ball.radius).scattered(i);
    points.push_back(i <= 8 ? solid.corner(i - 1) : min(max(p, solid.low), solid.high));
  }
  traced_->apply<double>(points);
  const Bounds farthest = cover_->bounds.padded(4 * (cover_->bounds.tightest_ball().radius + solid.reach()));
  Bounds found = cover_->bounds;
  for (const Vec& p : points) found.include(min(max(p, farthest.low), farthest.high));
  return covering({{}, found.padded(0.15 * found.tightest_ball().radius)});
}

}  // namespace beltrace
