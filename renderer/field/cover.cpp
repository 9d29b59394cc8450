#include "field/cover.h"

#include "field/evaluator.h"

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
  const Program program = compile(Node(node.content, node.paint));
  if (program.code.empty() || program.is_estimate) return {};
  Evaluator<AffineForm<double>> field(program, batch);
  Cover cover{{(all.low + all.high) / 2}, {}};
  Vec half = (all.high - all.low) * 0.505;
  for (int i = 0; i < most_halvings && cover.centres.size() <= most_to_split; ++i) {
    half = half / 2;
    cover.centres = crossed_eighths(cover.centres, half, field);
  }
  for (const Vec& centre : cover.centres) {
    cover.bounds.include(centre - half);
    cover.bounds.include(centre + half);
  }
  const Vec spare = (all.high - all.low) * 0.85 - (cover.bounds.high - cover.bounds.low);
  return !cover.centres.empty() && largest(spare) > 0 ? cover : Cover();
}

}  // namespace beltrace
