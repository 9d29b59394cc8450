#include "mesh/deform_mesh.h"

#include <fmt/format.h>

#include <unordered_map>

#include "math/dual.h"

namespace beltrace {
namespace {

Vec forward(const DeformChain& chain, Vec p) {
  for (const auto& [before, deformation] : chain) p = forward(deformation, before.point(p));
  return p;
}

class Subdivider {
 public:
  Subdivider(const Mesh& mesh, const DeformChain& chain, double tolerance)
      : chain_(chain), tolerance_(tolerance), result_(mesh) {
    double stretch = 1;
    for (const DeformStep& step : chain) stretch *= step.before.stretch();
    shortest_ = tolerance / stretch / 64;
    result_.triangles.clear();
    result_.rest = mesh.positions;
    for (auto& p : result_.positions) p = forward(chain, p.as<double>()).as<float>();
    refuse_if_hopeless(mesh);
    for (const Mesh::Triangle& triangle : mesh.triangles) refine(triangle);
    turn_normals();
  }

  Mesh take() { return std::move(result_); }

 private:
  static constexpr uint32_t whole = UINT32_MAX;

  Vec rest(uint32_t vertex) const { return result_.rest[vertex].as<double>(); }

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

  [[noreturn]] static void refuse() {
    throw InputError(
        fmt::format("a deformed mesh needs over {} triangles; raise the mesh tolerance", max_triangles));
  }

  /// Estimates the count from random descents, each halving a triangle until it fits, before any memory is spent.
  void refuse_if_hopeless(const Mesh& mesh) const {
    constexpr size_t descents = 400;
    uint64_t random = 1;
    const auto next = [&] { return (random = random * 6364136223846793005U + 1442695040888963407U) >> 33U; };
    double leaves = 0;
    for (size_t descent = 0; descent < descents && !mesh.triangles.empty(); ++descent) {
      const Mesh::Triangle& t = mesh.triangles[next() % mesh.triangles.size()];
      std::array<Vec, 3> p{rest(t[0]), rest(t[1]), rest(t[2])};
      double count = 1;
      for (; count < 1e15; count *= 2) {
        const int edge = longest_edge(p, [&](int i) { return strays(p[i], p[(i + 1) % 3]); });
        if (edge < 0) break;
        p[(edge + next() % 2) % 3] = (p[edge] + p[(edge + 1) % 3]) / 2;
      }
      leaves += count;
    }
    if (leaves / descents * static_cast<double>(mesh.triangles.size()) > 2.0 * max_triangles) refuse();
  }

  /// Of those that must split; -1 if none must. Edge i runs from corner i to the next.
  template <class Splits>
  static int longest_edge(const std::array<Vec, 3>& corners, const Splits& splits) {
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

  /// The vertex in the middle of an edge, or `whole` if the edge needs none.
  uint32_t middle(uint32_t a, uint32_t b) {
    const auto [entry, added] = middles_.emplace(uint64_t{std::min(a, b)} << 32U | std::max(a, b), whole);
    if (!added || !strays(rest(a), rest(b))) return entry->second;
    Mesh& m = result_;
    m.rest.push_back((m.rest[a] + m.rest[b]) * 0.5F);
    m.positions.push_back(forward(chain_, m.rest.back().as<double>()).as<float>());
    if (!m.normals.empty()) m.normals.push_back((m.normals[a] + m.normals[b]) * 0.5F);
    if (!m.uvs.empty()) m.uvs.push_back({(m.uvs[a].x + m.uvs[b].x) / 2, (m.uvs[a].y + m.uvs[b].y) / 2});
    return entry->second = static_cast<uint32_t>(m.positions.size() - 1);
  }

  void refine(const Mesh::Triangle& triangle) {
    std::vector<Mesh::Triangle> pending{triangle};
    while (!pending.empty()) {
      const Mesh::Triangle t = pending.back();
      pending.pop_back();
      const int edge = longest_edge({rest(t[0]), rest(t[1]), rest(t[2])},
                                    [&](int i) { return middle(t[i], t[(i + 1) % 3]) != whole; });
      if (edge < 0) {
        result_.triangles.push_back(t);
      } else {
        const uint32_t m = middle(t[edge], t[(edge + 1) % 3]);
        pending.push_back({t[edge], m, t[(edge + 2) % 3]});
        pending.push_back({m, t[(edge + 1) % 3], t[(edge + 2) % 3]});
      }
      if (result_.triangles.size() + pending.size() > max_triangles) refuse();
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
  double tolerance_;
  double shortest_ = 0;  ///< No edge this short splits, so that a tear in the deformation ends the recursion.
  Mesh result_;
  std::unordered_map<uint64_t, uint32_t> middles_;
};

}  // namespace

Mesh deform(const Mesh& mesh, const DeformChain& chain, double tolerance) {
  return Subdivider(mesh, chain, tolerance).take();
}

Bounds image(const DeformChain& chain, Bounds solid) {
  for (const auto& [before, deformation] : chain) solid = image(deformation, solid.transformed(before));
  return solid;
}

}  // namespace beltrace
