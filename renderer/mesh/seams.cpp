#include "mesh/tessellate.h"

#include <map>

namespace beltrace {
namespace {

/// Of the tolerance. It is enough for a range that ends at 6.2832.
constexpr double same_point = 0.05;

bool along_border(const Vec& a, const Vec& b) {
  return (a.x == b.x && (a.x == 0 || a.x == 1)) || (a.y == b.y && (a.y == 0 || a.y == 1));
}

class Stitcher {
 public:
  Stitcher(Tessellation& mesh, const ProjectedPatch& patch, const std::function<double(const Vec&)>& tolerance_at)
      : mesh_(mesh), patch_(patch), tolerance_at_(tolerance_at) {}

  void weld() {
    std::vector<bool> done(mesh_.vertices.size());
    for (const Mesh::Triangle& t : mesh_.triangles) {
      for (const uint32_t corner : t) {
        Tessellation::Vertex& vertex = mesh_.vertices[corner];
        if (done[corner] || !along_border(vertex.place, vertex.place)) continue;
        done[corner] = true;
        const double reach = same_point * tolerance_at_(vertex.position);
        const auto near = points_near(vertex.position, reach);
        if (near.empty()) points_.emplace(order_of(vertex.position), vertex.position);
        if (!near.empty()) vertex.position = near.front();
      }
    }
  }

  /// Splits each triangle at any point of the border that lies within one of its edges.
  void mend_junctions() {
    for (size_t t = 0; t < mesh_.triangles.size(); ++t) {
      for (size_t i = 0; i < 3;) {
        const Mesh::Triangle corners = mesh_.triangles[t];
        const auto junction = junction_on(mesh_.vertices[corners[i]], mesh_.vertices[corners[(i + 1) % 3]]);
        if (!junction) {
          ++i;
          continue;
        }
        const auto middle = static_cast<uint32_t>(mesh_.vertices.size());
        mesh_.vertices.push_back(*junction);
        mesh_.triangles[t][(i + 1) % 3] = middle;
        mesh_.triangles.push_back({middle, corners[(i + 1) % 3], corners[(i + 2) % 3]});
      }
    }
  }

 private:
  /// Along a direction that no border is likely to be perpendicular to.
  static double order_of(const Vec& p) { return dot(p, Vec{0.48, 0.6, 0.64}); }

  std::vector<Vec> points_near(const Vec& centre, double reach) const {
    std::vector<Vec> found;
    const auto end = points_.upper_bound(order_of(centre) + reach);
    for (auto point = points_.lower_bound(order_of(centre) - reach); point != end; ++point) {
      if (length(point->second - centre) <= reach) found.push_back(point->second);
    }
    return found;
  }

  std::optional<Tessellation::Vertex> junction_on(const Tessellation::Vertex& a,
                                                  const Tessellation::Vertex& b) const {
    if (!along_border(a.place, b.place) || a.position == b.position) return std::nullopt;
    const Vec chord = b.position - a.position;
    const double tolerance = tolerance_at_(a.position);
    const auto share_of = [&](const Vec& p) { return dot(p - a.position, chord) / length_squared(chord); };
    for (const Vec& p : points_near((a.position + b.position) / 2, length(chord) / 2)) {
      if (p == a.position || p == b.position || length(p - a.position - chord * share_of(p)) > 2 * tolerance)
        continue;
      Vec low = a.place;
      Vec high = b.place;
      std::optional<ProjectedPatch::Point> found;
      for (int step = 0; step < 30 && (found = patch_.point((low + high) / 2)); ++step)
        (share_of(found->position) < share_of(p) ? low : high) = (low + high) / 2;
      if (found && length(found->position - p) <= same_point * tolerance)
        return {{low, p, patch_.frame(low).normal, found->depth}};
    }
    return std::nullopt;
  }

  Tessellation& mesh_;
  const ProjectedPatch& patch_;
  const std::function<double(const Vec&)>& tolerance_at_;
  std::multimap<double, Vec> points_;  ///< The border's, each once, by order_of().
};

}  // namespace

void close_seams(Tessellation& mesh, const ProjectedPatch& patch,
                 const std::function<double(const Vec&)>& tolerance_at) {
  Stitcher stitcher(mesh, patch, tolerance_at);
  stitcher.weld();
  stitcher.mend_junctions();
  std::erase_if(mesh.triangles, [&](const Mesh::Triangle& t) {
    const auto at = [&](size_t i) { return mesh.vertices[t[i]].position; };
    return at(0) == at(1) || at(1) == at(2) || at(2) == at(0);
  });
}

}  // namespace beltrace
