#include "mesh/deform_mesh.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "math/dual.h"

namespace beltrace {
namespace {

Vec forward(const DeformChain& chain, Vec p) {
  for (const DeformStep& step : chain) p = forward(step.deformation, step.before.point(p));
  return p;
}

/// Says which edges must split.
class EdgeTest {
 public:
  EdgeTest(const DeformChain& chain, double tolerance) : chain_(chain), tolerance_(tolerance) {
    double stretch = 1;
    for (const DeformStep& step : chain) stretch *= step.before.stretch();
    shortest_ = tolerance / stretch / 64;
  }

  /// Across a triangle a quadratic strays at most 4/3 as far as along its edges. The uneven stations keep a whole
  /// number of turns from passing for none.
  bool strays(Vec a, Vec b) const {
    if (length(b - a) < shortest_) return false;
    if (std::tie(b.x, b.y, b.z) < std::tie(a.x, a.y, a.z)) std::swap(a, b);
    const Vec from = forward(chain_, a);
    const Vec to = forward(chain_, b);
    for (const double share : {0.5, 0.2113, 0.8094, 0.0617, 0.9291}) {
      if (length(forward(chain_, mix(a, b, share)) - mix(from, to, share)) > 0.7 * tolerance_) return true;
    }
    return false;
  }

 private:
  const DeformChain& chain_;
  double tolerance_;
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
      : chain_(chain), test_(chain, tolerance), result_(mesh) {
    result_.triangles.clear();
    result_.rest = mesh.positions;
    for (auto& p : result_.positions) p = forward(chain, p.as<double>()).as<float>();
    for (const Mesh::Triangle& triangle : mesh.triangles) refine(triangle);
    turn_normals();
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

  /// A normal is a gradient, so it goes through the transposed Jacobian of the inverse.
  void turn_normals() {
    std::vector<Transform> undo;
    bool mirrored = false;
    for (const DeformStep& step : chain_) {
      undo.push_back(step.before.inverse());
      mirrored = mirrored != (step.before.determinant() < 0);
    }
    for (size_t i = 0; i < result_.normals.size(); ++i) {
      auto p = Dual<double>::coordinates(result_.positions[i].as<double>());
      for (size_t step = chain_.size(); step-- > 0;) p = undo[step].point(inverse(chain_[step].deformation, p));
      result_.normals[i] = normalize(dot(result_.normals[i].as<double>(), p).gradient).as<float>();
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

size_t subdivided_count(const Mesh& mesh, const DeformChain& chain, double tolerance) {
  if (mesh.triangles.empty()) return 0;
  const EdgeTest test(chain, tolerance);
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
