#include "field/cover.h"

#include "field/evaluator.h"
#include "field/maps/atlas.h"

namespace beltrace {
namespace {

constexpr size_t most_to_split = 4000;

constexpr int most_halvings = 20;
constexpr size_t batch = 64;

/// The eighths of these boxes that the surface may pass through. `half` is the eighths' own.
std::vector<Vec> crossed_eighths(const std::vector<Vec>& centres, const Vec& half,
                                 Evaluator<AffineForm<double>>& field) {
  std::vector<Vec> crossed;
  for (size_t first = 0; first < 8 * centres.size(); first += batch) {
    const size_t count = std::min(batch, 8 * centres.size() - first);
    std::array<Vec, batch> eighths;
    for (size_t i = 0; i < count; ++i) {
      const auto side = [&](size_t bit) { return (i & bit) != 0 ? 1.0 : -1.0; };
      const Vec c = eighths[i] = centres[(first + i) / 8] + half * Vec{side(1), side(2), side(4)};
      field.input()[i] = {{c.x, 0, half.x}, {c.y, 0, half.y}, {c.z, 0, half.z}};
    }
    const AffineForm<double>* values = field.run(count);
    for (size_t i = 0; i < count; ++i) {
      if (!(values[i].low() > 0) && !(values[i].high() < 0)) crossed.push_back(eighths[i]);
    }
  }
  return crossed;
}

}  // namespace

Cover cover_of(const Node& node) {
  const Bounds& all = node.rest_bounds;
  const Node content(node.content, node.paint);
  if (needs_charts(content)) {
    const Charting charting = charting_of(content);
    Cover cover = survey(charting.charts);
    if (!charting.plain) return cover;
    const Cover rest = cover_of(Node(Combination{Operation::unite, {*charting.plain}}));
    cover.points.insert(cover.points.end(), rest.points.begin(), rest.points.end());
    return {std::move(cover.points), merge(cover.bounds, rest.bounds)};
  }
  const Program program = compile(content);
  if (program.code.empty()) return {};
  Evaluator<AffineForm<double>> field(program, batch);
  Cover cover{{(all.low + all.high) / 2}, {}};
  Vec half = (all.high - all.low) * 0.505;
  for (int i = 0; i < most_halvings && cover.points.size() <= most_to_split; ++i) {
    half = half / 2;
    cover.points = crossed_eighths(cover.points, half, field);
  }
  for (const Vec& centre : cover.points) {
    cover.bounds.include(centre - half);
    cover.bounds.include(centre + half);
  }
  return cover;
}

std::vector<Vec> points_within(const Node& node, int scattered) {
  const Node content(node.content, node.paint);
  std::vector<Vec> found;
  if (needs_charts(content) || !content.contains(is_implicit_leaf)) return found;
  const Program program = compile(content);
  Evaluator<double> field(program, 1);
  for (int i = 1; i <= scattered; ++i) {
    if (const Vec p = node.rest_bounds.scattered(i); field(p) < 0) found.push_back(p);
  }
  return found;
}

}  // namespace beltrace
