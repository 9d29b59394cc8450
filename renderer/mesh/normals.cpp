#include "mesh/normals.h"

#include <algorithm>
#include <numeric>

namespace beltrace {

std::vector<uint32_t> same_places(std::span<const Vec> positions) {
  Bounds bounds;
  for (const Vec& p : positions) bounds.include(p);
  // The odd numbers keep round coordinates off the cells' walls, where rounding errors would part them.
  const double cells = 1.0471e6 / max(largest(bounds.high - bounds.low), 1e-300);
  std::vector<std::pair<uint64_t, uint32_t>> sorted(positions.size());
  for (uint32_t i = 0; i < positions.size(); ++i) {
    const auto cell = ((positions[i] - bounds.low) * cells + splat(0.4137)).as<uint64_t>();
    sorted[i] = {cell.x << 42U | cell.y << 21U | cell.z, i};
  }
  std::ranges::sort(sorted);
  std::vector<uint32_t> places(positions.size());
  for (size_t i = 0, first = 0; i < sorted.size(); ++i) {
    if (sorted[i].first != sorted[first].first) first = i;
    places[sorted[i].second] = sorted[first].second;
  }
  return places;
}

namespace {

/// Calls `give(corner, mean)`. `Point` is of three dimensions or four.
template <class Point, class Give>
void average_round_corners(std::span<const Point> positions, const std::vector<uint32_t>& places,
                           std::span<const Mesh::Triangle> triangles, double crease, const Give& give) {
  using Plane = decltype(cross(Point(), Point()));
  std::vector<uint32_t> starts(positions.size() + 1);
  for (const Mesh::Triangle& t : triangles) {
    for (const uint32_t vertex : t) ++starts[places[vertex]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<uint32_t> corners(3 * triangles.size());
  for (uint32_t i = 0; i < corners.size(); ++i) corners[--starts[places[triangles[i / 3][i % 3]]]] = i;

  constexpr size_t most_neighbours = 512;  // At the hub of a larger fan, a sample will do.
  const double least_cosine = std::cos(radians(crease)) - 1e-9;
  std::vector<std::pair<Plane, double>> fan;
  for (size_t place = 0; place < positions.size(); ++place) {
    fan.clear();
    for (uint32_t i = starts[place]; i < starts[place + 1]; ++i) {
      const auto at = [&](uint32_t step) { return positions[triangles[corners[i] / 3][(corners[i] + step) % 3]]; };
      const Plane area = cross(at(1) - at(0), at(2) - at(0));
      const double size = length(area);
      fan.emplace_back(size > 1e-300 ? area * (1 / size) : Plane(),
                       std::atan2(size, dot(at(1) - at(0), at(2) - at(0))));
    }
    for (size_t i = 0; i < fan.size(); ++i) {
      Plane sum;
      for (size_t k = 0; k < fan.size(); k += 1 + fan.size() / most_neighbours) {
        if (dot(fan[k].first, fan[i].first) >= least_cosine) sum = sum + fan[k].first * fan[k].second;
      }
      give(corners[starts[place] + i], length(sum) > 1e-12 ? sum * (1 / length(sum)) : fan[i].first);
    }
  }
}

}  // namespace

std::vector<Vec3<float>> corner_normals(std::span<const Vec> positions, std::span<const Mesh::Triangle> triangles,
                                        double crease) {
  std::vector<Vec3<float>> normals(3 * triangles.size());
  average_round_corners(positions, same_places(positions), triangles, crease,
                        [&](uint32_t corner, const Vec& normal) { normals[corner] = normal.as<float>(); });
  return normals;
}

std::vector<Bivector> corner_planes(std::span<const Quaternion> points, std::span<const Mesh::Triangle> triangles,
                                    double crease) {
  std::vector<Vec> seen(points.size());
  std::ranges::transform(points, seen.begin(), askew);
  std::vector<Bivector> planes(3 * triangles.size());
  average_round_corners(points, same_places(seen), triangles, crease,
                        [&](uint32_t corner, const Bivector& plane) { planes[corner] = plane; });
  return planes;
}

}  // namespace beltrace
