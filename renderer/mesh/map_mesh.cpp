#include "mesh/map_mesh.h"

#include <algorithm>

#include "field/maps/continuity.h"
#include "mesh/strands.h"

namespace beltrace {
namespace {

constexpr double sketch_tolerance = 0.004;

double distance_to_triangle(const Vec& p, const Vec& a, const Vec& b, const Vec& c) {
  const Vec normal = cross(b - a, c - a);
  const auto is_within = [&](const Vec& from, const Vec& to) {
    return dot(cross(to - from, p - from), normal) > 0;
  };
  if (is_within(a, b) && is_within(b, c) && is_within(c, a)) return abs(dot(p - a, normalize(normal)));
  return min(min(distance_to_segment(p, a, b), distance_to_segment(p, b, c)), distance_to_segment(p, c, a));
}

void require_continuous_on(const Mesh& mesh, const Mapping& mapping, const Cover& samples, double radius) {
  const Bounds& bounds = samples.bounds;
  require_defined({mapping, bounds, [](const Vec&, const Vec&) { return Interval(-1); }}, samples.points);
  const auto may_jump = [&](const Bounds& box) {
    return mapping.may_jump(box_around((box.low + box.high) / 2, (box.high - box.low) * 0.501));
  };
  if (!mapping.may_jump_anywhere() || !may_jump(bounds)) return;
  int searches = 0;
  for (const Mesh::Triangle& t : mesh.triangles) {
    const Vec a = mesh.position(t[0]), b = mesh.position(t[1]), c = mesh.position(t[2]);
    const Bounds box = Bounds::box(min(min(a, b), c), max(max(a, b), c)).padded(1e-7 * bounds.reach());
    if (!may_jump(box)) continue;
    if (++searches > 2000) return;
    // It counts as thick enough to hold the samples that tell a jump.
    const MappedSolid solid{mapping, bounds, [&](const Vec& centre, const Vec& half) {
                              return Interval(distance_to_triangle(centre, a, b, c) - 4 * length(half), 1);
                            }};
    MapCell cell{(box.low + box.high) / 2, (box.high - box.low) / 2};
    solid.evaluate({&cell, 1});
    require_continuous(solid, cell, 2e-5 * radius);
  }
}

}  // namespace

Mesh sketch_of(const Mesh& mesh, const DeformChain& chain, const Transform& placement) {
  constexpr size_t most_triangles = 10'000;
  const Mesh skin = mesh.strands.empty() ? Mesh() : skinned(mesh, sketch_tolerance);
  const Mesh& whole = mesh.strands.empty() ? mesh : skin;
  Mesh some;
  std::vector<uint32_t> numbers(whole.positions.size(), UINT32_MAX);
  for (size_t i = 0; i < whole.triangles.size(); i += (whole.triangles.size() / most_triangles) | 1U) {
    for (uint32_t& corner : some.triangles.emplace_back(whole.triangles[i])) {
      if (numbers[corner] == UINT32_MAX) {
        numbers[corner] = static_cast<uint32_t>(some.positions.size());
        some.positions.push_back(whole.positions[corner]);
      }
      corner = numbers[corner];
    }
  }
  if (!chain.empty() && !some.triangles.empty())
    some = deform(some, chain, sketch_tolerance * image(chain, mesh.bounds()).tightest_ball().radius);
  for (Vec3<float>& p : some.positions) p = placement.point(p.as<double>()).as<float>();
  return some;
}

Cover samples_of(const Mesh& mesh) {
  constexpr size_t count = 1000;
  Cover cover;
  for (size_t i = 0; i < count && !mesh.triangles.empty(); ++i) {
    const auto [a, b, c] = mesh.triangles[i * mesh.triangles.size() / count];
    const Vec share = Bounds::box({}, splat(1.0)).scattered(static_cast<int>(i));
    const Vec on_edge = mix(mesh.position(a), mesh.position(b), share.x);
    cover.points.push_back(mix(mesh.position(c), on_edge, std::sqrt(share.y)));
  }
  for (uint32_t i = 0; i < mesh.positions.size(); i += 1 + mesh.positions.size() / count)
    cover.points.push_back(mesh.position(i));
  cover.bounds = mesh.bounds();
  return cover;
}

Cover survey(const Mesh& mesh, const Map& map) {
  if (mesh.triangles.empty()) return {};
  // The size of most of the image, which a pole does not spoil.
  const Cover samples = samples_of(mesh);
  std::vector<Vec> images;
  for (size_t i = 0; i < samples.points.size(); i += 7) images.push_back(map.forward(samples.points[i]));
  std::vector<double> gaps;
  for (size_t i = 0; i < images.size(); ++i)
    gaps.push_back(min(length(images[i] - images[i * 37 % images.size()]), 1e30));
  std::ranges::sort(gaps);
  const double radius = max(gaps[gaps.size() * 3 / 4] / 2, 1e-30);
  if (map.forward_formulas() != nullptr) require_continuous_on(mesh, *map.forward_formulas(), samples, radius);

  const Mesh image = deform(mesh, {{{}, map}}, sketch_tolerance * radius);
  Cover cover = samples_of(image);
  cover.bounds = cover.bounds.padded(sketch_tolerance * radius);
  for (int axis = 0; axis < 3; ++axis) {
    const auto [least, most] =
        std::ranges::minmax(image.positions, {}, [&](const Vec3<float>& p) { return p[axis]; });
    cover.points.insert(cover.points.end(), {least.as<double>(), most.as<double>()});
  }
  return cover;
}

}  // namespace beltrace
