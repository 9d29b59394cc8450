#include "mesh/deform_mesh.h"

#include <fmt/format.h>

#include <algorithm>

#include "field/maps/continuity.h"
#include "math/dual.h"
#include "mesh/subdivide.h"

namespace beltrace {
namespace {

/// Formulas are much quicker on several points at once.
void move_points(const DeformChain& chain, std::span<Vec> points) {
  for (const DeformStep& step : chain) {
    for (Vec& p : points) p = step.before.point(p);
    const auto* map = std::get_if<Map>(&step.deformation);
    if (map != nullptr && map->forward_formulas() != nullptr) {
      map->forward_formulas()->apply(points);
    } else {
      for (Vec& p : points) p = forward(step.deformation, p);
    }
  }
}

Vec forward(const DeformChain& chain, Vec p) {
  move_points(chain, {&p, 1});
  return p;
}

/// The Jacobian of a deformation's inverse, at the image of a point. That of a forward map may be singular, so it
/// gives the adjugate of its own: a multiple, which is negative where it mirrors.
Transform undoing(const Deformation& deformation, const Vec& point, const Vec& image) {
  if (const auto* map = std::get_if<Map>(&deformation); map != nullptr && map->forward_formulas() != nullptr) {
    const auto [x, y, z] = map->forward_formulas()->tangent_at(point).rows;
    return Transform::frame({cross(y, z), cross(z, x), cross(x, y)});
  }
  const auto [x, y, z] = inverse(deformation, Dual<double>::coordinates(image));
  const Transform jacobian{{x.gradient, y.gradient, z.gradient}};
  return std::holds_alternative<Map>(deformation)
             ? jacobian * Transform::scaling(splat(sign(jacobian.determinant())))
             : jacobian;
}

/// Whether it mirrors most of the mesh.
bool mirrors(const DeformChain& chain, const Mesh& mesh) {
  double vote = 0;
  for (size_t i = 0; i < mesh.triangles.size(); i += 1 + mesh.triangles.size() / 256) {
    const auto [a, b, c] = mesh.triangles[i];
    Vec p = (mesh.position(a) + mesh.position(b) + mesh.position(c)) / 3;
    double side = length(mesh.area_vector(mesh.triangles[i])) + 1e-300;
    for (const DeformStep& step : chain) {
      p = step.before.point(p);
      const Vec image = forward(step.deformation, p);
      const auto* map = std::get_if<Map>(&step.deformation);
      side *= map != nullptr ? map->orientation(p, image) : 1;
      p = image;
    }
    vote += side;
  }
  return vote < 0;
}

/// Says which edges must split.
class EdgeTest {
 public:
  EdgeTest(const Mesh& mesh, const DeformChain& chain, double tolerance)
      : chain_(chain), tolerance_(tolerance), has_map_(has_map(chain)) {
    double stretch = 1;
    for (const DeformStep& step : chain) stretch *= step.before.stretch();
    size_ = has_map_ ? mesh.bounds().reach() : 0;
    shortest_ = has_map_ ? 1e-5 * size_ : tolerance / stretch / 64;
  }

  /// Across a triangle a quadratic strays at most 4/3 as far as along its edges. The uneven stations keep a whole
  /// number of turns from passing for none.
  bool strays(Vec a, Vec b) const {
    if (length(b - a) < shortest_) {
      if (has_map_) require_no_tear(a, b);
      return false;
    }
    if (std::tie(b.x, b.y, b.z) < std::tie(a.x, a.y, a.z)) std::swap(a, b);
    constexpr std::array shares{0.0, 1.0, 0.5, 0.2113, 0.8094, 0.0617, 0.9291};
    std::array<Vec, shares.size()> p{a, b};
    for (size_t i = 2; i < p.size(); ++i) p[i] = mix(a, b, shares[i]);
    move_points(chain_, p);
    double farthest = 0;
    for (size_t i = 0; i < p.size(); ++i) {
      if (has_map_ && !(length(p[i]) < infinity)) {
        throw InputError(
            fmt::format("this deformation gives the mesh's point {} nowhere to go; if it is a `map` by its "
                        "inverse, give it a radius or a box that holds all of the result",
                        point_text(mix(a, b, shares[i]), size_)));
      }
      farthest = max(length(p[i] - mix(p[0], p[1], shares[i])), farthest);
    }
    return farthest > 0.7 * tolerance_;
  }

 private:
  void require_no_tear(Vec a, Vec b) const {
    Vec from = forward(chain_, a), to = forward(chain_, b);
    for (int i = 0; i < 20; ++i) {
      if (length(to - from) < tolerance_) return;
      const Vec middle = forward(chain_, (a + b) / 2);
      (length(middle - from) > length(to - middle) ? std::tie(b, to) : std::tie(a, from)) =
          std::pair{(a + b) / 2, middle};
    }
    throw InputError(
        fmt::format("this deformation has a jump at {}, which tears the mesh; keep the mesh away from "
                    "there, or make the formulas continuous and one to one",
                    point_text(a, size_)));
  }

  const DeformChain& chain_;
  double tolerance_;
  bool has_map_;
  double size_ = 0;
  double shortest_ = 0;  ///< No edge this short splits, so that a tear in the deformation ends the recursion.
};

[[noreturn]] void refuse() {
  throw InputError(fmt::format("a deformed mesh needs over {} triangles; raise the mesh tolerance", max_triangles));
}

/// From random descents, each of which halves a triangle until it fits. Long triangles split the most, so they are
/// drawn the most often.
double estimate_count(const Mesh& mesh, const EdgeTest& test, int descents) {
  const auto weight_of = [&](const Mesh::Triangle& t) {
    return length_squared(mesh.position(t[1]) - mesh.position(t[0])) +
           length_squared(mesh.position(t[2]) - mesh.position(t[0]));
  };
  double total = 0;
  for (const Mesh::Triangle& t : mesh.triangles) total += weight_of(t);
  const double floor = total / static_cast<double>(mesh.triangles.size()) + 1e-300;
  const double stride = 2 * floor * static_cast<double>(mesh.triangles.size()) / descents;

  uint64_t random = 1;
  const auto coin = [&] { return (random = random * 6364136223846793005U + 1442695040888963407U) >> 63U; };
  double leaves = 0;
  double until_next = stride / 2;
  for (const Mesh::Triangle& t : mesh.triangles) {
    const double weight = weight_of(t) + floor;
    for (until_next -= weight; until_next < 0; until_next += stride) {
      std::array<Vec, 3> p{mesh.position(t[0]), mesh.position(t[1]), mesh.position(t[2])};
      double count = 1;
      for (; count < 1e15; count *= 2) {
        const int edge = longest_edge(p, [&](int i) { return test.strays(p[i], p[(i + 1) % 3]); });
        if (edge < 0) break;
        p[(edge + coin()) % 3] = (p[edge] + p[(edge + 1) % 3]) / 2;
      }
      leaves += (count - 1) * stride / weight;
    }
  }
  return leaves + static_cast<double>(mesh.triangles.size());
}

}  // namespace

bool has_map(const DeformChain& chain) {
  return std::ranges::any_of(chain,
                             [](const DeformStep& step) { return std::holds_alternative<Map>(step.deformation); });
}

// A normal is a gradient, so it goes through the transposed Jacobian of the inverse.
Vec carried_normal(const DeformChain& chain, Vec point, Vec normal) {
  for (const DeformStep& step : chain) {
    const Vec moved = step.before.point(point);
    point = forward(step.deformation, moved);
    normal = undoing(step.deformation, moved, point).pull_back(step.before.inverse().pull_back(normal));
    normal = normal / max(length(normal), 1e-300);
  }
  return normal;
}

size_t subdivided_count(const Mesh& mesh, const DeformChain& chain, double tolerance) {
  if (mesh.triangles.empty()) return 0;
  const EdgeTest test(mesh, chain, tolerance);
  double count = estimate_count(mesh, test, 8);
  if (count > max_triangles / 100.0) count = estimate_count(mesh, test, 1000);
  if (count > max_triangles) refuse();
  return static_cast<size_t>(count);
}

Mesh deform(const Mesh& mesh, const DeformChain& chain, double tolerance) {
  subdivided_count(mesh, chain, tolerance);
  const EdgeTest test(mesh, chain, tolerance);
  Mesh result = subdivided(mesh, [&](const Vec& a, const Vec& b) { return test.strays(a, b); });
  const bool maps_mirror = has_map(chain) && mirrors(chain, mesh);
  for (uint32_t i = 0; i < result.normals.size(); ++i) {
    const Vec normal = carried_normal(chain, result.position(i), result.normals[i].as<double>());
    result.normals[i] = (maps_mirror ? -normal : normal).as<float>();
  }
  if (result.rest.empty()) result.rest = result.positions;
  for (Vec3<float>& p : result.positions) p = forward(chain, p.as<double>()).as<float>();
  bool mirrored = maps_mirror;
  for (const DeformStep& step : chain) mirrored = mirrored != (step.before.determinant() < 0);
  for (size_t i = 0; mirrored && i < result.triangles.size(); ++i)
    std::swap(result.triangles[i][1], result.triangles[i][2]);
  return result;
}

Bounds image(const DeformChain& chain, Bounds solid) {
  for (const DeformStep& step : chain) solid = image(step.deformation, solid.transformed(step.before));
  return solid;
}

}  // namespace beltrace
