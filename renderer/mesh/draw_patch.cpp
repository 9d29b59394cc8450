#include <algorithm>

#include "mesh/tessellate.h"
#include "mesh/wires.h"

namespace beltrace {
namespace {

Mesh mesh_of(const Tessellation& tessellation, const DepthPalette& palette, const Vec& origin) {
  constexpr uint32_t unused = UINT32_MAX;
  Mesh mesh;
  mesh.origin = origin;
  std::vector<uint32_t> numbers(tessellation.vertices.size(), unused);
  for (Mesh::Triangle t : tessellation.triangles) {
    for (uint32_t& corner : t) {
      if (numbers[corner] == unused) {
        const auto& [place, position, normal, depth] = tessellation.vertices[corner];
        numbers[corner] = static_cast<uint32_t>(mesh.positions.size());
        mesh.positions.push_back((position - origin).as<float>());
        mesh.normals.push_back(normal.as<float>());
        mesh.uvs.push_back({static_cast<float>(place.x), static_cast<float>(place.y)});
        if (palette) mesh.tints.push_back(palette.at(depth));
      }
      corner = numbers[corner];
    }
    mesh.triangles.push_back(t);
  }
  return mesh;
}

Vec origin_of(const ProjectedPatch& patch) {
  Bounds bounds;
  for (int i = 1; i <= 64; ++i) {
    if (const auto point = patch.point(Bounds::box({}, {1, 1, 0}).scattered(i))) bounds.include(point->position);
  }
  return origin_for(bounds);
}

}  // namespace

Drawing draw_patch(const Patch& patch, const DrawingStyle& style, const Vec2<int>& lines, double tolerance) {
  const ProjectedPatch seen{patch, style.view};
  Drawing drawing{.origin = origin_of(seen)};
  if (style.faces) {
    Mesh mesh = mesh_of(tessellate(seen, tolerance, style.is_rough), style.palette, drawing.origin);
    if (!mesh.triangles.empty()) drawing.faces = {piece_of(std::move(mesh))};
  }
  const auto knot_of = [&](const ProjectedPatch::Point& point) {
    return Wires::Knot{point.position, style.palette ? std::optional(style.palette.at(point.depth)) : std::nullopt};
  };
  const auto share = [](int i, int count) { return count > 1 ? i / (count - 1.0) : 0.5; };
  const double spacing = patch.radius() / std::max({lines.x, lines.y, 16});
  const double radius = style.edge_radius.value_or(0.08 * spacing);

  Wires edges;
  const PatchScale scale(seen);
  for (int i = 0; i < lines.x + lines.y && style.edges; ++i) {
    const bool holds_u = i < lines.x;
    for (const auto& piece : trace_line(seen, scale, holds_u ? 1 : 0,
                                        holds_u ? share(i, lines.x) : share(i - lines.x, lines.y), tolerance)) {
      std::vector<Wires::Knot> knots(piece.size());
      std::ranges::transform(piece, knots.begin(), knot_of);
      edges.add_line(knots);
    }
  }
  Wires vertices;
  Wires normals;
  for (int k = 0; k < lines.x * lines.y && (style.vertices || style.normals); ++k) {
    const Vec place{share(k % lines.x, lines.x), share(k / lines.x, lines.y), 0};
    const auto point = seen.point(place);
    if (point && style.vertices) vertices.add_ball(knot_of(*point));
    if (point && style.normals)
      normals.add_line(std::array<Wires::Knot, 2>{
          {{point->position}, {point->position + seen.frame(place).normal * (2 * spacing)}}});
  }
  drawing.edges = edges.pieces(radius, drawing.origin);
  drawing.vertices = vertices.pieces(style.vertex_radius.value_or(2.5 * radius), drawing.origin);
  drawing.normals = normals.pieces(0.7 * radius, drawing.origin);
  return drawing;
}

}  // namespace beltrace
