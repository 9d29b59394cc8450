#include "field/maps/tabulate.h"

#include "system/threads.h"

namespace beltrace {
namespace {

void apply_in_parallel(const Mapping& mapping, std::span<Vec> points) {
  constexpr size_t batch = 64;
  in_parallel((points.size() + batch - 1) / batch, [&](size_t i) {
    mapping.apply(points.subspan(i * batch, std::min(batch, points.size() - i * batch)));
  });
}

/// A cubic spline with steps this long along the axis errs by about δ⁴/384.
double error_of_step(const Mapping& mapping, const std::vector<Vec>& points, int axis, double step) {
  std::vector<Vec> stencils;
  for (const Vec& p : points) {
    for (int i = -2; i <= 2; ++i) stencils.emplace_back(p)[axis] += i * step;
  }
  apply_in_parallel(mapping, stencils);
  double worst = 0;
  for (const Vec* y = stencils.data(); y != stencils.data() + stencils.size(); y += 5)
    worst = max(worst, min(length(y[0] + y[4] - (y[1] + y[3]) * 4 + y[2] * 6), infinity));
  return worst / 384;
}

}  // namespace

std::vector<Vec> images_of(std::vector<Vec> points, const Mapping& mapping) {
  apply_in_parallel(mapping, points);
  return points;
}

std::vector<Vec> some_of(const std::vector<Vec>& points, size_t count) {
  if (points.size() <= count) return points;
  std::vector<Vec> some(count);
  for (size_t i = 0; i < count; ++i) {
    const double turns = static_cast<double>(i) * 0.6180339887;
    some[i] = points[static_cast<size_t>((turns - floor(turns)) * static_cast<double>(points.size()))];
  }
  return some;
}

WidestGap::WidestGap(const std::vector<Vec>& a, const std::vector<Vec>& b) {
  for (size_t i = 0; i < a.size(); ++i) {
    if (const double gap = min(length(a[i] - b[i]), infinity); gap > distance)
      std::tie(index, distance) = std::pair{i, gap};
  }
}

std::optional<Mapping> tabulate(const Mapping& mapping, const Bounds& box, const std::vector<Vec>& points,
                                double allowed) {
  const double most_samples = min(1.5e6, 1e8 / static_cast<double>(mapping.step_count()));
  const std::vector<Vec> images = images_of(points, mapping);
  std::vector<Vec> probes = some_of(points, 150);
  Vec3<int> steps = splat(4);
  const auto is_too_large = [&] { return (steps.x + 7.0) * (steps.y + 7.0) * (steps.z + 7.0) > most_samples; };
  for (double aim = allowed / 2; true; aim /= 2) {
    for (int axis = 0; axis < 3; ++axis) {
      while (!is_too_large()) {
        const double error = error_of_step(mapping, probes, axis, (box.high - box.low)[axis] / steps[axis]);
        if (error <= aim) break;
        steps[axis] = static_cast<int>(std::ceil(steps[axis] * clamp(1.03 * std::pow(error / aim, 0.25), 1.1, 3)));
      }
    }
    if (is_too_large() || aim < allowed / 1000) return std::nullopt;
    Mapping table =
        mapping.tabulated(Lattice([&](std::span<Vec> nodes) { apply_in_parallel(mapping, nodes); }, box, steps));
    const WidestGap worst(images_of(points, table), images);
    if (worst.distance <= allowed) return table;
    probes.push_back(points[worst.index]);
  }
}

}  // namespace beltrace
