#include "mesh/deform_mesh.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "field/maps/continuity.h"
#include "math/dual.h"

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

/// Of those that must split; -1 if none must. Edge i runs from corner i to the next.
template <class Splits>
int longest_edge(const std::array<Vec, 3>& corners, const Splits& splits) {
  int longest = -1;
  double greatest = 0;
  for (int i = 0; i < 3; ++i) {
    const double size = length_squared(corners[(i + 1) % 3] - corners[i]);
    if (size > greatest && splits(i)) {
      longest = i;
      greatest = size;
    }
  }
  return longest;
}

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

class Subdivider {
 public:
  Subdivider(const Mesh& mesh, const DeformChain& chain, double tolerance)
      : chain_(chain), test_(mesh, chain, tolerance), result_(mesh) {
    result_.triangles.clear();
    result_.rest = mesh.positions;
    for (auto& p : result_.positions) p = forward(chain, p.as<double>()).as<float>();
    for (const Mesh::Triangle& triangle : mesh.triangles) refine(triangle);
    turn_normals(has_map(chain) && mirrors(chain, mesh));
  }

  Mesh take() { return std::move(result_); }

 private:
  static constexpr uint32_t whole = UINT32_MAX;

  static uint64_t edge_key(uint32_t a, uint32_t b) { return uint64_t{std::min(a, b)} << 32U | std::max(a, b); }
  Vec rest(uint32_t vertex) const { return result_.rest[vertex].as<double>(); }

  /// The vertex in the middle of an edge, or `whole` if the edge needs none.
  uint32_t middle(uint32_t a, uint32_t b) {
    const auto [entry, added] = middles_.emplace(edge_key(a, b), whole);
    if (!added || !test_.strays(rest(a), rest(b))) return entry->second;
    Mesh& m = result_;
    m.rest.push_back((m.rest[a] + m.rest[b]) * 0.5F);
    m.positions.push_back(forward(chain_, m.rest.back().as<double>()).as<float>());
    if (!m.normals.empty()) m.normals.push_back((m.normals[a] + m.normals[b]) * 0.5F);
    const VertexAttributes attributes = between(m.attributes(a), m.attributes(b), 0.5F);
    if (!m.uvs.empty()) m.uvs.push_back(attributes.uv);
    if (!m.second_uvs.empty()) m.second_uvs.push_back(attributes.second_uv);
    if (!m.tints.empty()) m.tints.push_back(attributes.tint);
    if (!m.back_tints.empty()) m.back_tints.push_back(between(m.back_tints[a], m.back_tints[b], 0.5F));
    return entry->second = static_cast<uint32_t>(m.positions.size() - 1);
  }

  void refine(const Mesh::Triangle& triangle) {
    // On an edge that only just passes, the lines to the apex may each just fail, for ever, as the triangle
    // flattens.
    constexpr int deepest = 200;
    std::vector<std::pair<Mesh::Triangle, int>> pending{{triangle, 0}};
    while (!pending.empty()) {
      const Mesh::Triangle t = pending.back().first;
      const int depth = pending.back().second;
      pending.pop_back();
      const int edge = longest_edge({rest(t[0]), rest(t[1]), rest(t[2])},
                                    [&](int i) { return middle(t[i], t[(i + 1) % 3]) != whole; });
      if (edge < 0) {
        result_.triangles.push_back(t);
      } else {
        const uint32_t m = middle(t[edge], t[(edge + 1) % 3]);
        if (depth >= deepest) middles_.emplace(edge_key(m, t[(edge + 2) % 3]), whole);
        pending.push_back({{t[edge], m, t[(edge + 2) % 3]}, depth + 1});
        pending.push_back({{m, t[(edge + 1) % 3], t[(edge + 2) % 3]}, depth + 1});
      }
      if (result_.triangles.size() + pending.size() > 2 * max_triangles) refuse();
    }
  }

  void turn_normals(bool maps_mirror) {
    bool mirrored = maps_mirror;
    for (const DeformStep& step : chain_) mirrored = mirrored != (step.before.determinant() < 0);
    for (size_t i = 0; i < result_.normals.size(); ++i) {
      const Vec normal = carried_normal(chain_, rest(i), result_.normals[i].as<double>());
      result_.normals[i] = (maps_mirror ? -normal : normal).as<float>();
    }
    if (!mirrored) return;
    for (Mesh::Triangle& t : result_.triangles) std::swap(t[1], t[2]);
  }

  const DeformChain& chain_;
  EdgeTest test_;
  Mesh result_;
  std::unordered_map<uint64_t, uint32_t> middles_;
};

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
  return Subdivider(mesh, chain, tolerance).take();
}

Bounds image(const DeformChain& chain, Bounds solid) {
  for (const DeformStep& step : chain) solid = image(step.deformation, solid.transformed(step.before));
  return solid;
}

}  // namespace beltrace
