#include "field/formula/spline_table.h"

#include <algorithm>

namespace beltrace {
namespace {

/// More would be too short for floats to tell places within them.
constexpr size_t most_spline_steps = 8192;

/// A uniform B-spline. Each control point is a sample less a sixth of its second difference, which is right to the
/// fourth order, and keeps a corner's ripples to its neighbours.
std::vector<std::array<double, 4>> cubics_through(std::vector<double> y, bool repeats) {
  const size_t steps = y.size() - 1;
  for (size_t i = 1; i <= 2; ++i) {
    const size_t last = y.size() - 1;
    y.push_back(repeats ? y[2 * i - 1] : 4 * y[last] - 6 * y[last - 1] + 4 * y[last - 2] - y[last - 3]);
    y.insert(y.begin(), repeats ? y[steps - 1] : 4 * y[0] - 6 * y[1] + 4 * y[2] - y[3]);
  }
  const auto control = [&](size_t i) { return (8 * y[i] - y[i - 1] - y[i + 1]) / 6; };
  std::vector<std::array<double, 4>> cubics;
  for (size_t i = 1; i <= steps; ++i) {
    const double a = control(i), b = control(i + 1), c = control(i + 2), d = control(i + 3);
    cubics.push_back({(a + 4 * b + c) / 6, (c - a) / 2, (a + c) / 2 - b, (d - a) / 6 + (b - c) / 2});
  }
  if (repeats) return cubics;
  const auto first = cubics.front(), last = cubics.back();
  cubics.insert(cubics.begin(), {first[0] - first[1], first[1], 0, 0});
  cubics.push_back({last[0] + last[1] + last[2] + last[3], last[1] + 2 * last[2] + 3 * last[3], 0, 0});
  return cubics;
}

}  // namespace

SplineTable::SplineTable(const std::vector<Cubic>& cubics, const Domain& domain)
    : domain_(domain),
      per_unit_(static_cast<double>(cubics.size() - (domain.repeats ? 0 : 2)) / (domain.to - domain.from)),
      rows_(cubics.size()) {
  const auto count = std::ssize(cubics);
  const auto hull = [](const Interval& a, const Interval& b) {
    return Interval(min(a.low, b.low), max(a.high, b.high));
  };
  std::vector<Interval> bends;
  Interval anywhere;
  for (long i = 0; i < count; ++i) {
    const Cubic& c = cubics[i];
    std::ranges::transform(c, rows_[i].values.begin(), [](double x) { return static_cast<float>(x); });
    bends.push_back(hull(Interval(0), hull(Interval(2 * c[2]), Interval(2 * c[2] + 6 * c[3]))));
    anywhere = hull(anywhere, bends.back());
    steepest_ = max(steepest_, abs(c[1]) + abs(bends.back()).high);
  }
  for (size_t level = 0, reach = 0; level < windows; reach = window(level++)) {
    const long more = window(level) - static_cast<long>(reach);
    const std::vector<Interval> narrower = bends;
    for (long i = 0; i < count; ++i) {
      for (const long other : {i - more, i - more / 2, i + more / 2, i + more}) {
        const long at = domain.repeats ? (other % count + count) % count : std::clamp(other, 0L, count - 1);
        bends[i] = level + 1 < windows ? hull(bends[i], narrower[at]) : anywhere;
      }
      rows_[i].values[first_bend + 2 * level] = static_cast<float>(bends[i].low);
      rows_[i].values[first_bend + 2 * level + 1] = static_cast<float>(bends[i].high);
    }
  }
}

std::vector<SplineTable::Shared> SplineTable::fit(const Sample& sample, const Domain& domain,
                                                  std::span<const double> tolerances) {
  const size_t count = tolerances.size();
  // Every table is tried on all of the finest one's samples, so that no detail passes between its own.
  std::vector<double> values((most_spline_steps + 1) * count);
  for (size_t i = 0; i <= most_spline_steps; ++i)
    sample(mix(domain.from, domain.to, 1.0 * static_cast<double>(i) / most_spline_steps),
           std::span(values).subspan(i * count, count));

  std::vector<Shared> all;
  for (size_t which = 0; which < count; ++which) {
    for (size_t stride = most_spline_steps / 16; all.size() == which; stride /= 2) {
      std::vector<double> own;
      for (size_t i = 0; i <= most_spline_steps; i += stride) own.push_back(values[i * count + which]);
      const std::vector<Cubic> cubics = cubics_through(std::move(own), domain.repeats);
      bool fits = true;
      for (size_t i = 0; i < most_spline_steps && fits && stride > 1; ++i) {
        const Cubic& c = cubics[i / stride + (domain.repeats ? 0 : 1)];
        const double u = static_cast<double>(i % stride) / static_cast<double>(stride);
        fits = abs(((c[3] * u + c[2]) * u + c[1]) * u + c[0] - values[i * count + which]) <= tolerances[which];
      }
      if (fits) all.push_back(std::make_shared<const SplineTable>(SplineTable(cubics, domain)));
    }
  }
  return all;
}

SplineTable::Shared SplineTable::derivative() const {
  std::vector<Cubic> cubics;
  cubics.reserve(rows_.size());
  for (const auto& [c] : rows_) cubics.push_back({c[1] * per_unit_, 2 * c[2] * per_unit_, 3 * c[3] * per_unit_, 0});
  return std::make_shared<const SplineTable>(SplineTable(cubics, domain_));
}

Interval SplineTable::operator()(const Interval& x) const {
  if (!(x.width() < infinity)) return Interval::everything();
  const AffineForm<double> range = (*this)(AffineForm<double>::between(x.low, x.high));
  return {range.low(), range.high()};
}

}  // namespace beltrace
