#include "math/bounds.h"

namespace beltrace {

Vec Bounds::corner(unsigned index) const {
  return {(index & 1U) != 0 ? high.x : low.x, (index & 2U) != 0 ? high.y : low.y,
          (index & 4U) != 0 ? high.z : low.z};
}

Vec Bounds::scattered(int i) const {
  const Vec turns = Vec{0.8191725134, 0.6710436067, 0.5497004779} * i;  // Roberts' additive recurrence.
  return low + (high - low) * (turns - Vec{floor(turns.x), floor(turns.y), floor(turns.z)});
}

double Bounds::reach(const Vec& point) const {
  if (empty()) return 0;
  return min(length(ball.centre - point) + ball.radius, length(max(abs(low - point), abs(high - point))));
}

double Bounds::reach_from_axis() const {
  const Vec far = max(abs(low), abs(high));
  return min(reach(), std::hypot(far.x, far.y));
}

Ball Bounds::tightest_ball() const {
  if (empty() || !finite()) return ball;
  const Ball round_box = box(low, high).ball;
  return round_box.radius < ball.radius ? round_box : ball;
}

Bounds Bounds::padded(double margin) const {
  return {low - splat(margin), high + splat(margin), {ball.centre, ball.radius + margin}};
}

Bounds Bounds::transformed(const Transform& map) const {
  if (empty() || !finite()) return *this;
  const Vec centre = map.point((low + high) / 2);
  const Vec size = (high - low) / 2;
  const Vec half{dot(abs(map.rows.x), size), dot(abs(map.rows.y), size), dot(abs(map.rows.z), size)};
  const Ball moved{map.point(ball.centre), ball.radius * map.stretch()};
  return {max(centre - half, moved.centre - splat(moved.radius)),
          min(centre + half, moved.centre + splat(moved.radius)), moved};
}

void Bounds::include(const Vec& point) {
  low = min(low, point);
  high = max(high, point);
  ball.radius = max(ball.radius, length(point - ball.centre));
}

Bounds merge(const Bounds& a, const Bounds& b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {min(a.low, b.low), max(a.high, b.high), {{}, max(a.reach(), b.reach())}};
}

Bounds overlap(const Bounds& a, const Bounds& b) {
  return {max(a.low, b.low), min(a.high, b.high), a.ball.radius < b.ball.radius ? a.ball : b.ball};
}

}  // namespace beltrace
