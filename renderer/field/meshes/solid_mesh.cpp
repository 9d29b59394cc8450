#include "field/meshes/solid_mesh.h"

#include <algorithm>
#include <numeric>

#include "system/threads.h"

namespace beltrace {
namespace {

constexpr int widest_block = 8;

}  // namespace

SolidMesh::SolidMesh(std::vector<Piece> pieces, OrientedTriangles triangles, std::vector<Vec3<float>> normals,
                     bool is_closed)
    : pieces_(std::move(pieces)),
      triangles_(std::move(triangles)),
      normals_(std::move(normals)),
      is_closed_(is_closed) {
  const auto count = static_cast<uint32_t>(triangles_.facings.size());
  Vec low = splat(infinity), high = splat(-infinity);
  double area = 0, volume = 0, radius2 = 0;
  for (uint32_t i = 0; i < count; ++i) {
    const auto [a, b, c] = triangles_.tree.corners(i);
    low = min(min(low, a), min(b, c));
    high = max(max(high, a), max(b, c));
  }
  bounds_ = Bounds::box(low, high);
  for (uint32_t i = 0; i < count; ++i) {
    const Vec3<Vec> corners = triangles_.tree.corners(i);
    for (int k = 0; k < 3; ++k) radius2 = max(radius2, length_squared(corners[k] - bounds_.ball.centre));
    area += length(triangles_.area_vector(i)) / 2;
    volume += dot(triangles_.area_vector(i), corners.x - bounds_.ball.centre) / 6;
  }
  bounds_.ball.radius = std::sqrt(radius2);
  if (is_closed) thinnest_ = max(2 * abs(volume) / area, 1e-3 * bounds_.ball.radius);

  // The margins are uneven, so that the voxels' centres miss the planes where faces and edges tend to be.
  step_ = max(largest(high - low), 1e-30) / clamp(4 * std::cbrt(count), 16, 64);
  origin_ = low - Vec{1.1317, 1.2939, 1.4171} * step_;
  count_ = ((high - origin_) / step_).as<int>() + splat(2);
  voxels_.resize(static_cast<size_t>(count_.x) * count_.y * count_.z);
  const Vec3<int> blocks = ((count_ + splat(widest_block - 1)).as<double>() / widest_block).as<int>();
  in_parallel(static_cast<size_t>(blocks.x) * blocks.y * blocks.z, [&](size_t index) {
    const auto i = static_cast<int>(index);
    measure_clearances(Vec3<int>{i % blocks.x, i / blocks.x % blocks.y, i / (blocks.x * blocks.y)} * widest_block,
                       widest_block);
  });
  if (is_closed) count_windings();
}

// One search serves a whole block that is well clear of the triangles.
void SolidMesh::measure_clearances(const Vec3<int>& low, int width) {
  if (low.x >= count_.x || low.y >= count_.y || low.z >= count_.z) return;
  const double corner = step_ * 0.867;
  const Vec middle = origin_ + (low.as<double>() + splat(width / 2.0)) * step_;
  const double distance = length(triangles_.tree.nearest(middle).point - middle);
  if (width > 1 && distance < 1.3 * corner * width) {
    for (int i = 0; i < 8; ++i)
      measure_clearances(low + Vec3<int>{i % 2, i / 2 % 2, i / 4} * (width / 2), width / 2);
    return;
  }
  for (int i = 0; i < width * width * width; ++i) {
    const Vec3<int> place = low + Vec3<int>{i % width, i / width % width, i / (width * width)};
    if (place.x >= count_.x || place.y >= count_.y || place.z >= count_.z) continue;
    voxels_[index_of(place)].clearance =
        static_cast<float>(max(distance - length(centre_of(place) - middle) - corner, 0));
  }
}

// Each centre is on three lines through the grid, and they vote. A line that passes through a crack enters more
// often than it leaves, or less, and has no vote if either of the others has one.
void SolidMesh::count_windings() {
  constexpr int8_t leaks = INT8_MIN;
  std::vector<std::array<int8_t, 3>> votes(voxels_.size());
  for (int axis = 0; axis < 3; ++axis) {
    const int u = (axis + 1) % 3, v = (axis + 2) % 3, n = count_[axis];
    in_parallel(static_cast<size_t>(count_[u]) * count_[v], [&](size_t line) {
      Vec3<int> place;
      std::tie(place[axis], place[u], place[v]) = std::tuple{-1, line % count_[u], line / count_[u]};
      Vec end = centre_of(place);
      end[axis] += (n + 1) * step_;
      std::vector<int> windings(n + 2);
      for (const auto& [share, triangle, entry] : triangles_.crossings(centre_of(place), end))
        windings[static_cast<size_t>(share * (n + 1)) + 1] += entry;
      std::partial_sum(windings.begin(), windings.end(), windings.begin());
      for (place[axis] = 0; place[axis] < n; ++place[axis])
        votes[index_of(place)][axis] =
            windings.back() != 0 ? leaks : static_cast<int8_t>(windings[place[axis] + 1]);
    });
  }
  for (size_t i = 0; i < voxels_.size(); ++i) {
    std::ranges::sort(votes[i]);
    const auto [a, b, c] = votes[i];
    voxels_[i].winding = a != leaks ? b : c != leaks ? c : 0;
  }
}

Vec3<int> SolidMesh::voxel_at(const Vec& p) const {
  return min(max((p - origin_) * (1 / step_), Vec()), count_.as<double>() - splat(1.0)).as<int>();
}

bool SolidMesh::contains(const Vec& p) const {
  if (!is_closed_ || !(largest(max(bounds_.low - p, p - bounds_.high)) < 0)) return false;
  const Vec3<int> place = voxel_at(p);
  const Voxel& voxel = voxels_[index_of(place)];
  return voxel.winding != (voxel.clearance > 0 ? 0 : triangles_.entries(p, centre_of(place)));
}

SolidMesh::Nearest SolidMesh::nearest(const Vec& p, double level) const {
  const Vec outside = max(max(origin_ - p, p - origin_ - count_.as<double>() * step_), Vec());
  const double at_least = std::sqrt(length_squared(outside) + square(voxels_[index_of(voxel_at(p))].clearance));
  const double side = contains(p) ? -1 : 1;
  if (!(at_least <= level + step_ / 2)) return {{at_least * side, x_axis}};
  const TriangleTree::Foot foot = triangles_.tree.nearest(p);
  const double distance = length(p - foot.point);
  const Vec outwards = distance > 1e-12 * step_ ? (p - foot.point) * (side / distance)
                                                : normalize(triangles_.area_vector(foot.triangle));
  return {{distance * side, outwards}, foot, true};
}

Vec SolidMesh::smoothed(const Nearest& nearest) const {
  const auto& [point, u, v, triangle] = nearest.foot;
  const Vec& gradient = nearest.distance.gradient;
  if (normals_.empty() || !nearest.is_exact) return gradient;
  const auto normal = [&, first = 3 * size_t{triangle}](size_t corner) {
    return normals_[first + corner].as<double>();
  };
  const Vec smooth = normalize(normal(0) * (1 - u - v) + normal(1) * u + normal(2) * v);
  // Round a sharp edge or a rim, the gradient is smooth already.
  const double cosine = dot(gradient, smooth), share = clamp((abs(cosine) - 0.8) / 0.15, 0, 1);
  return share > 0 ? normalize(mix(gradient, smooth * sign(cosine), share)) : gradient;
}

size_t SolidMesh::piece_of(uint32_t triangle) const {
  return std::ranges::upper_bound(pieces_, triangle, {}, &Piece::first) - pieces_.begin() - 1;
}

}  // namespace beltrace
