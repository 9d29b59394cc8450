#include "mesh/parametric.h"

#include <set>

namespace beltrace {

Parametric::Parametric(const std::array<Expression, 4>& formulas) {
  Graph merged;
  std::vector<Graph::Id> values;
  std::set<Graph::Id> domain;
  for (const Expression& formula : formulas) {
    const std::vector<Graph::Id> ids = merged.absorb(formula.graph);
    values.push_back(ids[formula.value]);
    for (const Graph::Id condition : formula.domain) domain.insert(ids[condition]);
  }
  const auto with_slopes = [&](const auto& terms) {
    std::vector<Graph::Id> outputs;
    for (const Graph::Id id : terms) {
      const auto gradient = merged.gradient(id);
      outputs.insert(outputs.end(), {id, gradient[0], gradient[1]});
    }
    return Tape(merged, outputs);
  };
  slopes_ = with_slopes(values);
  rim_count_ = domain.size();
  if (rim_count_ > 0) rims_ = with_slopes(domain);
  values.insert(values.end(), domain.begin(), domain.end());
  values_ = Tape(merged, values).with_exact_logs();
}

std::optional<Quaternion> Parametric::point(const Vec& parameters) const {
  const auto value = values_.all(parameters);
  for (size_t i = 0; i < rim_count_; ++i) {
    if (value(4 + i) < -1e-14) return std::nullopt;
  }
  return Quaternion{value(3), {value(0), value(1), value(2)}};
}

bool Parametric::is_within(const Vec& parameters) const {
  if (rim_count_ == 0) return true;
  const auto value = values_.all(parameters);
  bool within = true;
  for (size_t i = 0; i < rim_count_; ++i) within = within && value(4 + i) > 0;
  return within;
}

std::array<Quaternion, 2> Parametric::derivatives(const Vec& parameters) const {
  const auto value = values_.all(Dual<double>::coordinates(parameters));
  const auto by = [&](int i) {
    return Quaternion{value(3).gradient[i], {value(0).gradient[i], value(1).gradient[i], value(2).gradient[i]}};
  };
  return {by(0), by(1)};
}

Vec2<double> Parametric::doubt_over(const Vec3<Interval>& box) const {
  const auto range = slopes_.all(box);
  std::array<double, 2> doubts{};
  for (size_t i = 0; i < 4; ++i) {
    for (int by = 0; by < 2; ++by) {
      const double doubt = min(range(3 * i + 1 + by).width() * box[by].width(), range(3 * i).width());
      if (doubt < 1e20) doubts[by] = max(doubts[by], doubt);
    }
  }
  return {doubts[0], doubts[1]};
}

// Plantinga and Vegter's test: no two of the term's gradients in the box are a right angle apart.
Parametric::Extent Parametric::extent_in(const Vec3<Interval>& box) const {
  if (rim_count_ == 0) return Extent::everywhere;
  const auto range = rims_.all(box);
  Extent extent = Extent::everywhere;
  for (size_t i = 0; i < rim_count_; ++i) {
    if (range(3 * i).high < -1e-14) return Extent::nowhere;
    if (!(range(3 * i).low < -1e-14)) continue;
    const Interval along_u = range(3 * i + 1) * box.x.width(), along_v = range(3 * i + 2) * box.y.width();
    const bool is_simple = extent == Extent::everywhere && (along_u * along_u + along_v * along_v).low > 0;
    extent = is_simple ? Extent::to_a_rim : Extent::tangled;
  }
  return extent;
}

}  // namespace beltrace
