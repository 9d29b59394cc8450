#include <algorithm>
#include <utility>

#include "mesh/formats/mend.h"
#include "mesh/normals.h"
#include "mesh/triangulate.h"
#include "mesh/wires.h"

namespace beltrace {
namespace {

/// A corner, once it has been turned in four dimensions.
struct Corner4 {
  Quaternion point;
  Bivector plane{};
  VertexAttributes attributes{};
  Tint back{};

  Corner4 towards(const Corner4& other, double share) const {
    const auto part = static_cast<float>(share);
    return {point * (1 - share) + other.point * share, plane * (1 - share) + other.plane * share,
            between(attributes, other.attributes, part), between(back, other.back, part)};
  }
};

class SoupDrawer {
 public:
  SoupDrawer(const Soup& soup, const DrawingStyle& style) : soup_(soup), style_(style), view_(style.view) {
    // Vertices that nothing uses may be anything.
    const Soup::Corner& some = soup.corners.empty() ? soup.line_corners.at(0) : soup.corners[0];
    points_.assign(soup.positions.size(), view_.turn(soup.point(some.position)));
    soup.each_used([&](uint32_t i) { points_[i] = view_.turn(soup.point(i)); });
  }

  Drawing draw(double crease, bool keeps_normals) {
    Drawing drawing;
    if (style_.faces || style_.normals) {
      const std::optional<Soup> simple = with_simple_faces(soup_);
      if (!simple) drawing.faces = assemble(project_faces(crease, keeps_normals), crease);
      if (simple && !simple->corners.empty())
        drawing.faces = assemble(SoupDrawer(*simple, style_).project_faces(crease, keeps_normals), crease);
    }
    Bounds bounds;
    for (const Quaternion& p : points_) bounds.include(view_.shows(p) ? view_.point(p) : Vec());
    drawing.origin = drawing.faces.empty() ? origin_for(bounds) : drawing.faces[0].shape.mesh->origin;
    const bool has_lines = !soup_.lines.empty() && (style_.faces || style_.edges);
    if (has_lines || style_.edges || style_.vertices || style_.normals) add_wires(drawing, has_lines);
    if (!style_.faces) drawing.faces.clear();
    return drawing;
  }

 private:
  /// What the corners of a triangle have.
  struct Kind {
    uint32_t look;
    bool has_uvs, has_tints;
  };

  Soup project_faces(double crease, bool keeps_normals) {
    std::vector<Mesh::Triangle> of_corners;
    std::vector<uint32_t> looks;
    std::vector<Vec> polygon;
    uint32_t first = 0;
    for (const auto& [size, look] : soup_.faces) {
      polygon.clear();
      // Before the turn, so that a bent face is cut the same way in every frame.
      for (uint32_t i = 0; i < size; ++i) polygon.push_back(askew(soup_.point(soup_.corners[first + i].position)));
      triangulate(polygon, of_corners);
      for (; looks.size() < of_corners.size(); looks.push_back(look)) {
        for (uint32_t& corner : of_corners[looks.size()]) corner += first;
      }
      first += size;
    }
    std::vector<Mesh::Triangle> of_points = of_corners;
    for (Mesh::Triangle& t : of_points) {
      for (uint32_t& corner : t) corner = soup_.corners[corner].position;
    }
    const std::vector<Bivector> planes = corner_planes(points_, of_points, crease);
    if (!style_.palette) flat_.looks = soup_.looks;
    for (size_t t = 0; t < of_corners.size(); ++t) {
      const auto at = [&](size_t i) {
        const Soup::Corner& corner = soup_.corners[of_corners[t][i]];
        const bool kept = keeps_normals && soup_.has_normal(corner);
        return Corner4{points_[corner.position],
                       kept ? Bivector{soup_.normals[corner.normal].as<double>()} : planes[3 * t + i],
                       soup_.attributes(corner), soup_.back_tint(corner)};
      };
      const Soup::Corner& some = soup_.corners[of_corners[t][0]];
      clip({at(0), at(1), at(2)},
           {style_.palette ? Soup::none : looks[t], some.uv != Soup::none, some.tint != Soup::none});
    }
    return std::move(flat_);
  }

  /// Always from the end that shows, so that neighbours cut their common edge at the same point.
  Corner4 cut(const Corner4& a, const Corner4& b) const {
    return view_.shows(a.point) ? a.towards(b, view_.cut_between(a.point, b.point))
                                : b.towards(a, view_.cut_between(b.point, a.point));
  }

  void clip(const std::array<Corner4, 3>& corners, const Kind& kind) {
    std::array<Corner4, 4> kept;
    size_t count = 0;
    for (size_t i = 0; i < 3; ++i) {
      const Corner4& next = corners[(i + 1) % 3];
      if (view_.shows(corners[i].point)) kept.at(count++) = corners[i];
      if (view_.shows(corners[i].point) != view_.shows(next.point)) kept.at(count++) = cut(corners[i], next);
    }
    for (size_t i = 2; i < count; ++i) add_triangle({kept[0], kept[i - 1], kept[i]}, kind);
  }

  /// It is halved until its corners' tints follow the palette.
  void add_triangle(const std::array<Corner4, 3>& c, const Kind& kind) {
    const auto rise = [&](size_t i) { return abs(c[i].point.w - c[(i + 1) % 3].point.w); };
    const size_t i = std::ranges::max(std::array<size_t, 3>{0, 1, 2}, {}, rise);
    if (style_.palette.needs_middle(c[i].point.w, c[(i + 1) % 3].point.w)) {
      const Corner4 middle = c[i].towards(c[(i + 1) % 3], 0.5);
      add_triangle({c[i], middle, c[(i + 2) % 3]}, kind);
      return add_triangle({middle, c[(i + 1) % 3], c[(i + 2) % 3]}, kind);
    }
    if (flat_.faces.size() > max_triangles)
      throw InputError("it needs too many triangles; colour it some other way");
    flat_.faces.push_back({3, kind.look});
    for (const auto& [point, plane, attributes, back] : c) {
      const auto index = static_cast<uint32_t>(flat_.positions.size());
      flat_.corners.push_back(
          {index, index, kind.has_uvs ? index : Soup::none, kind.has_tints || style_.palette ? index : Soup::none});
      flat_.positions.push_back(view_.point(point));
      flat_.normals.push_back(view_.normal(point, plane).as<float>());
      flat_.uvs.push_back(attributes.uv);
      if (!soup_.second_uvs.empty()) flat_.second_uvs.push_back(attributes.second_uv);
      flat_.tints.push_back(style_.palette ? style_.palette.at(point.w) : attributes.tint);
      if (!soup_.back_tints.empty() && !style_.palette) flat_.back_tints.push_back(back);
    }
  }

  Wires::Knot knot_of(const Corner4& corner, bool has_tint) const {
    if (style_.palette) return {view_.point(corner.point), style_.palette.at(corner.point.w)};
    return {view_.point(corner.point), has_tint ? std::optional(corner.attributes.tint) : std::nullopt};
  }

  void add_line(Wires& wires, std::span<const Soup::Corner> corners, double weight = 1) const {
    std::vector<Wires::Knot> knots;
    const auto at = [&](size_t i) {
      return Corner4{points_[corners[i].position], {}, soup_.attributes(corners[i])};
    };
    for (size_t i = 0; i < corners.size(); ++i) {
      const bool has_tint = corners[i].tint != Soup::none;
      const Corner4 before = at(i > 0 ? i - 1 : 0);
      const bool was_shown = view_.shows(before.point);
      const bool is_shown = view_.shows(at(i).point);
      if (!was_shown && !is_shown) continue;
      const Corner4 from = was_shown ? before : cut(before, at(i));
      const Corner4 to = is_shown ? at(i) : cut(before, at(i));
      int steps = 1;
      while (style_.palette.needs_middle(from.point.w / steps, to.point.w / steps)) ++steps;
      for (int step = knots.empty() ? 0 : 1; step <= steps; ++step)
        knots.push_back(knot_of(from.towards(to, 1.0 * step / steps), has_tint));
      if (!is_shown) wires.add_line(std::exchange(knots, {}), weight);
    }
    wires.add_line(knots, weight);
  }

  /// Each edge of a face once, by the first vertices at its ends' places.
  std::vector<std::pair<uint32_t, uint32_t>> face_edges() const {
    std::vector<Vec> seen(points_.size());
    std::ranges::transform(points_, seen.begin(), askew);
    const std::vector<uint32_t> places = same_places(seen);
    std::vector<std::pair<uint32_t, uint32_t>> edges;
    std::span<const Soup::Corner> corners = soup_.corners;
    for (const Soup::Face& face : soup_.faces) {
      for (size_t i = 0; i < face.size; ++i) {
        const uint32_t a = places[corners[i].position];
        const uint32_t b = places[corners[(i + 1) % face.size].position];
        if (a != b) edges.emplace_back(std::min(a, b), std::max(a, b));
      }
      corners = corners.subspan(face.size);
    }
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
  }

  /// Thin beside the whole, and beside the spacing of the edges. It does not depend on the view.
  double fitting_radius(std::span<const std::pair<uint32_t, uint32_t>> edges) const {
    Quaternion middle{0, {}};
    for (const Quaternion& p : points_) middle = middle + p * (1.0 / points_.size());
    double size = 0;
    for (const Quaternion& p : points_) size = max(size, length(p - middle));
    double sum = 0;
    for (const auto& [a, b] : edges) sum += length(points_[a] - points_[b]);
    if (size < 1e-12 * length(middle) || size == 0) return 0.02;
    return edges.empty() ? 0.012 * size : min(0.012 * size, 0.03 * sum / edges.size());
  }

  void add_wires(Drawing& drawing, bool has_lines) const {
    const auto pairs = face_edges();
    const double radius = style_.edge_radius.value_or(fitting_radius(pairs));

    Wires lines;
    std::span<const Soup::Corner> rest = soup_.line_corners;
    for (size_t i = 0; i < soup_.lines.size() && has_lines; rest = rest.subspan(soup_.lines[i++].size))
      add_line(lines, rest.first(soup_.lines[i].size), soup_.lines[i].weight);
    Wires edges;
    for (size_t i = 0; i < pairs.size() && style_.edges; ++i)
      add_line(edges, std::array<Soup::Corner, 2>{{{pairs[i].first}, {pairs[i].second}}});
    Wires vertices;
    for (size_t i = 0; i < points_.size() && style_.vertices; ++i) {
      if (view_.shows(points_[i])) vertices.add_ball(knot_of({points_[i]}, false));
    }
    Wires normals;
    for (size_t piece = 0; piece < drawing.faces.size() && style_.normals; ++piece) {
      const Mesh& mesh = *drawing.faces[piece].shape.mesh;
      for (uint32_t i = 0; i < mesh.positions.size(); ++i) {
        const Vec foot = mesh.position(i) + mesh.origin;
        normals.add_line(
            std::array<Wires::Knot, 2>{{{foot}, {foot + mesh.normals[i].as<double>() * (16 * radius)}}});
      }
    }
    drawing.lines = lines.pieces(style_.edge_radius.value_or(fitting_radius({})), drawing.origin);
    drawing.edges = edges.pieces(radius, drawing.origin);
    drawing.vertices = vertices.pieces(style_.vertex_radius.value_or(2.5 * radius), drawing.origin);
    drawing.normals = normals.pieces(0.6 * radius, drawing.origin);
  }

  const Soup& soup_;
  const DrawingStyle& style_;
  const View4& view_;
  std::vector<Quaternion> points_;  ///< The soup's, turned.
  Soup flat_;                       ///< Its faces in three dimensions.
};

}  // namespace

Drawing draw_soup(const Soup& soup, const DrawingStyle& style, double crease, bool keeps_normals) {
  if (soup.has_gaps()) return draw_soup(without_gaps(soup), style, crease, keeps_normals);
  if (soup.corners.empty() && soup.line_corners.empty()) return {};
  return SoupDrawer(soup, style).draw(crease, keeps_normals);
}

}  // namespace beltrace
