#include "mesh/clip.h"

#include <unordered_map>

#include "field/evaluator.h"
#include "mesh/subdivide.h"

namespace beltrace {
namespace {

class Clipper {
 public:
  Clipper(const Program& solid, bool keeps_inside, double tolerance, double radius)
      : value_(solid, 1),
        slope_(solid, 1),
        range_(solid, 1),
        keeps_inside_(keeps_inside),
        tolerance_(tolerance),
        longest_(max(min(radius / 16, solid.thinnest / 2), tolerance)) {}

  /// An edge is halved while the surface may pass near it, until that is flat enough there.
  bool splits(Vec a, Vec b) {
    if (std::tie(b.x, b.y, b.z) < std::tie(a.x, a.y, a.z)) std::swap(a, b);
    const double size = length(b - a), aside = 0.6 * size;
    const Vec middle = (a + b) / 2;
    if (size < 2 * tolerance_) return false;
    const AffineForm<double> near = range_({{middle.x, 0, aside}, {middle.y, 0, aside}, {middle.z, 0, aside}});
    if (near.low() > 0 || near.high() < 0) return false;
    if (size > longest_) return true;
    const auto normal_at = [&](const Vec& p) { return normalize(slope_(Dual<double>::coordinates(p)).gradient); };
    const Vec normal = normal_at(middle);
    return size * (length(normal_at(a) - normal) + length(normal_at(b) - normal)) > 4 * tolerance_;
  }

  Mesh clip(const Mesh& fine) {
    Mesh result;
    std::tie(result.origin, result.sides) = std::pair{fine.origin, fine.sides};
    std::vector<bool> is_kept(fine.positions.size());
    for (uint32_t i = 0; i < is_kept.size(); ++i) is_kept[i] = keeps(fine.position(i));
    std::unordered_map<uint64_t, uint32_t> made;
    // The first is kept. It is itself if the second is the same, and otherwise where their edge is cut.
    const auto vertex = [&](uint32_t kept, uint32_t other) {
      const auto [entry, added] = made.try_emplace(edge_key(kept, other));
      if (!added) return entry->second;
      const auto is_kept_at = [&](double share) {
        return keeps(mix(fine.position(kept), fine.position(other), share));
      };
      const double share = kept == other ? 0 : bisect(0.0, 1.0, 20, is_kept_at).first;
      return entry->second = add_vertex(result, fine, kept, other, static_cast<float>(share));
    };
    std::vector<uint32_t> polygon;
    for (const Mesh::Triangle& t : fine.triangles) {
      polygon.clear();
      for (size_t k = 0; k < 3; ++k) {
        const uint32_t a = t[k], b = t[(k + 1) % 3];
        if (is_kept[a]) polygon.push_back(vertex(a, a));
        if (is_kept[a] != is_kept[b]) polygon.push_back(is_kept[a] ? vertex(a, b) : vertex(b, a));
      }
      for (size_t k = 2; k < polygon.size(); ++k)
        result.triangles.push_back({polygon[0], polygon[k - 1], polygon[k]});
    }
    return result;
  }

 private:
  /// A face that lies in the surface counts as within the solid, whichever way its rounding went.
  bool keeps(const Vec& p) {
    if (const double value = value_(p); value < 0) return keeps_inside_;
    const auto [value, gradient] = slope_(Dual<double>::coordinates(p));
    return (value <= 1e-3 * tolerance_ * length(gradient)) == keeps_inside_;
  }

  Evaluator<double> value_;
  Evaluator<Dual<double>> slope_;
  Evaluator<AffineForm<double>> range_;
  bool keeps_inside_;
  double tolerance_, longest_;
};

}  // namespace

Mesh clipped(const Mesh& mesh, const Program& solid, bool keeps_inside, double tolerance) {
  Clipper clipper(solid, keeps_inside, tolerance, mesh.bounds().tightest_ball().radius);
  return clipper.clip(subdivided(mesh, [&](const Vec& a, const Vec& b) { return clipper.splits(a, b); }));
}

}  // namespace beltrace
