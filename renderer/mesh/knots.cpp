#include "mesh/knots.h"

#include <algorithm>
#include <queue>
#include <set>
#include <span>
#include <tuple>

namespace beltrace {
namespace {

constexpr int even_cells = 16;
constexpr size_t most_knots = 161;
constexpr size_t most_halvings = 4000;

/// By Douglas and Peucker's method, on whole columns.
std::vector<double> telling_columns(std::span<const double> knots, const PatchSamples& samples, double allowed) {
  const auto stray = [&](size_t first, size_t i, size_t last) {
    if (floor(knots[i] * even_cells) == knots[i] * even_cells) return infinity;
    const double share = (knots[i] - knots[first]) / (knots[last] - knots[first]);
    double most = 0;
    for (size_t j = 0; j < samples.rows; ++j) {
      const auto [a, p, b] = std::tie(samples.at(first, j), samples.at(i, j), samples.at(last, j));
      if (a && p && b) most = max(most, length(*p - mix(*a, *b, share)));
      if (p.has_value() != a.has_value() && p.has_value() != b.has_value()) return infinity;
    }
    return most;
  };
  std::vector<double> kept{knots[0]};
  std::vector<size_t> ahead{knots.size() - 1};
  for (size_t first = 0; !ahead.empty();) {
    std::pair<double, size_t> worst{allowed, 0};
    for (size_t i = first + 1; i < ahead.back() && worst.first < infinity; ++i)
      worst = std::max(worst, {stray(first, i, ahead.back()), i});
    if (worst.second > 0) {
      ahead.push_back(worst.second);
    } else {
      first = ahead.back();
      kept.push_back(knots[first]);
      ahead.pop_back();
    }
  }
  return kept;
}

}  // namespace

Knots even_knots() {
  std::vector<double> line;
  for (int i = 0; i <= even_cells; ++i) line.push_back(1.0 * i / even_cells);
  return {line, line};
}

Knots doubted_knots(const Doubt& doubt, double allowed) {
  struct Cell {
    Bounds bounds;
    double doubt;
    int axis;  ///< The one to halve.

    bool operator<(const Cell& other) const { return doubt < other.doubt; }
  };
  std::priority_queue<Cell> cells;
  const auto look_at = [&](const Bounds& bounds) {
    const auto [along_u, along_v] = doubt(bounds);
    const Vec size = bounds.high - bounds.low;
    const int axis = along_u > along_v || (along_u == along_v && size.x >= size.y) ? 0 : 1;
    if (max(along_u, along_v) > allowed && size[axis] > 1e-8) cells.push({bounds, max(along_u, along_v), axis});
  };
  const std::vector<double> even = even_knots()[0];
  for (int j = 0; j < even_cells; ++j) {
    for (int i = 0; i < even_cells; ++i) look_at(Bounds::box({even[i], even[j], 0}, {even[i + 1], even[j + 1], 0}));
  }
  std::array<std::set<double>, 2> lines;
  lines.fill({even.begin(), even.end()});
  for (size_t halvings = 0; halvings < most_halvings && !cells.empty(); ++halvings) {
    const Cell cell = cells.top();
    cells.pop();
    std::set<double>& line = lines.at(cell.axis);
    std::array<Vec, 2> middles{cell.bounds.high, cell.bounds.low};
    const double middle = (middles[0][cell.axis] + middles[1][cell.axis]) / 2;
    if (line.size() == most_knots && !line.contains(middle)) continue;
    line.insert(middles[0][cell.axis] = middles[1][cell.axis] = middle);
    look_at(Bounds::box(cell.bounds.low, middles[0]));
    look_at(Bounds::box(middles[1], cell.bounds.high));
  }
  return {{{lines[0].begin(), lines[0].end()}, {lines[1].begin(), lines[1].end()}}};
}

Knots telling_knots(const Knots& knots, const PatchSamples& samples, double allowed) {
  return {telling_columns(knots[0], samples, allowed), telling_columns(knots[1], samples.transposed(), allowed)};
}

}  // namespace beltrace
