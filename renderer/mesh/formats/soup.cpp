#include "mesh/formats/soup.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "beltrace/error.h"
#include "math/srgb.h"
#include "mesh/formats/mend.h"
#include "mesh/normals.h"
#include "mesh/triangulate.h"

namespace beltrace {
namespace {

/// A mesh that is further from the origin than this many times its size is centred.
constexpr double far = 16;

Vec origin_of(const Soup& soup) {
  Bounds bounds;
  for (const Soup::Corner& corner : soup.corners) bounds.include(soup.positions[corner.position]);
  return origin_for(bounds);
}

/// Makes one piece after another, and shares the vertices that are alike in every way.
class Assembler {
 public:
  Assembler(const Soup& soup, double crease) : soup_(soup), origin_(origin_of(soup)) {
    // Vertices that no face uses may be anything.
    std::vector<Vec> used(soup.positions.size(), soup.positions[soup.corners.at(0).position]);
    for (const Soup::Corner& corner : soup.corners) used[corner.position] = soup.positions[corner.position];
    places_ = same_places(used);
    newest_.assign(used.size(), Soup::none);
    cut_faces();
    if (std::ranges::all_of(soup.corners, [&](const Soup::Corner& corner) { return soup.has_normal(corner); }))
      return;
    std::vector<Mesh::Triangle> by_position = triangles_;
    for (Mesh::Triangle& t : by_position) {
      for (uint32_t& corner : t) corner = soup.corners[corner].position;
    }
    made_normals_ = corner_normals(used, by_position, crease);
  }

  std::vector<Piece> pieces() {
    std::vector<Piece> all;
    for (const auto& [look, members] : by_look_) all.push_back(piece(look, members));
    return all;
  }

 private:
  void cut_faces() {
    std::vector<Vec> polygon;
    std::vector<Mesh::Triangle> cut;
    uint32_t first = 0;
    for (const auto& [size, look] : soup_.faces) {
      polygon.clear();
      cut.clear();
      for (uint32_t i = 0; i < size; ++i) polygon.push_back(soup_.positions[soup_.corners[first + i].position]);
      triangulate(polygon, cut);
      for (const auto& [a, b, c] : cut) {
        if (polygon[a] == polygon[b] || polygon[b] == polygon[c] || polygon[c] == polygon[a]) continue;
        by_look_[look].push_back(static_cast<uint32_t>(triangles_.size()));
        triangles_.push_back({first + a, first + b, first + c});
      }
      first += size;
    }
    if (triangles_.size() > max_triangles) throw InputError(fmt::format("it has over {} triangles", max_triangles));
  }

  /// Whether these faces are a closed shell that faces inwards, and closely wraps the rest: a cartoon's outline.
  bool is_outline(uint32_t look) const {
    const auto at = [&](uint32_t t, size_t i) { return soup_.positions[soup_.corners[triangles_[t][i]].position]; };
    const std::vector<uint32_t>& own = by_look_.at(look);
    Vec gap;
    double area = 0, volume = 0;
    Bounds shell, within;
    for (const uint32_t t : own) {
      const Vec normal = cross(at(t, 1) - at(t, 0), at(t, 2) - at(t, 0));
      gap += normal;
      area += length(normal);
      volume += dot(at(t, 0) - at(own[0], 0), normal);
      shell.include(at(t, 0));
    }
    if (volume >= 0 || length(gap) > 0.1 * area) return false;
    for (const auto& [other, members] : by_look_) {
      for (size_t i = 0; i < members.size() && other != look; ++i) {
        const Vec p = at(members[i], 0);
        if (clamp(p, shell.low, shell.high) == p) within.include(p);
      }
    }
    return !within.empty() && smallest(within.high - within.low - (shell.high - shell.low) * 0.7) >= 0;
  }

  Piece piece(uint32_t look, const std::vector<uint32_t>& members) {
    const auto any_has = [&](uint32_t Soup::Corner::*list) {
      return std::ranges::any_of(members, [&](uint32_t t) {
        return std::ranges::any_of(triangles_[t], [&](uint32_t c) { return soup_.corners[c].*list != Soup::none; });
      });
    };
    has_uvs_ = any_has(&Soup::Corner::uv);
    has_tints_ = any_has(&Soup::Corner::tint);
    Mesh mesh;
    mesh.origin = origin_;
    if (look != Soup::none && soup_.looks[look].one_sided)
      mesh.sides = is_outline(look) ? Sides::inward : Sides::front;
    older_.clear();
    for (const uint32_t t : members)
      mesh.triangles.push_back({vertex(mesh, t, 0), vertex(mesh, t, 1), vertex(mesh, t, 2)});
    for (const uint32_t t : members) {
      for (const uint32_t corner : triangles_[t]) newest_[places_[soup_.corners[corner].position]] = Soup::none;
    }

    const auto is_clear = [](const Tint& tint) { return tint.alpha < 1; };
    const bool has_alpha =
        std::ranges::any_of(mesh.tints, is_clear) || std::ranges::any_of(mesh.back_tints, is_clear);
    return {shape_of(std::move(mesh)),
            look != Soup::none ? soup_.looks[look]
            : has_tints_       ? Look()
                               : std::optional<Look>(),
            has_alpha};
  }

  uint32_t vertex(Mesh& mesh, uint32_t triangle, uint32_t which) {
    const Soup::Corner& corner = soup_.corners[triangles_[triangle][which]];
    const auto position = (soup_.positions[corner.position] - origin_).as<float>();
    const Vec3<float> normal = soup_.has_normal(corner)
                                   ? normalize(soup_.normals[corner.normal].as<double>()).as<float>()
                                   : made_normals_[3 * triangle + which];
    const VertexAttributes attributes = soup_.attributes(corner);
    const Tint back = soup_.back_tint(corner);
    uint32_t& newest = newest_[places_[corner.position]];
    // The search is cut short, or the hub of a great fan would take time in the square of its size.
    for (uint32_t v = newest, tries = 0; v != Soup::none && tries < 16; v = older_[v], ++tries) {
      if (mesh.position(v) == position.as<double>() && mesh.normals[v].as<double>() == normal.as<double>() &&
          mesh.attributes(v) == attributes && (mesh.back_tints.empty() || mesh.back_tints[v] == back)) {
        return v;
      }
    }
    mesh.positions.push_back(position);
    mesh.normals.push_back(normal);
    if (has_uvs_) mesh.uvs.push_back(attributes.uv);
    if (has_uvs_ && !soup_.second_uvs.empty()) mesh.second_uvs.push_back(attributes.second_uv);
    if (has_tints_) mesh.tints.push_back(attributes.tint);
    if (has_tints_ && !soup_.back_tints.empty()) mesh.back_tints.push_back(back);
    older_.push_back(newest);
    return newest = static_cast<uint32_t>(older_.size() - 1);
  }

  const Soup& soup_;
  Vec origin_;
  std::vector<Mesh::Triangle> triangles_;  ///< Of the soup's corners.
  std::map<uint32_t, std::vector<uint32_t>> by_look_;
  std::vector<Vec3<float>> made_normals_;
  std::vector<uint32_t> places_;
  std::vector<uint32_t> newest_, older_;  ///< For each place, a chain of the piece's vertices there.
  bool has_uvs_ = false;
  bool has_tints_ = false;
};

}  // namespace

VertexAttributes Soup::attributes(const Corner& corner) const {
  const auto uv = [&](const std::vector<Vec2<float>>& list) {
    return corner.uv < list.size() && std::isfinite(list[corner.uv].x + list[corner.uv].y) ? list[corner.uv]
                                                                                           : Vec2<float>();
  };
  return {uv(uvs), uv(second_uvs), corner.tint != none ? tints[corner.tint] : Tint()};
}

bool Soup::has_gaps() const {
  const auto is_at_gap = [&](const Corner& corner) { return is_gap(corner.position); };
  return std::ranges::any_of(corners, is_at_gap) || std::ranges::any_of(line_corners, is_at_gap);
}

Soup::Corner Soup::blended(Corner corner, const Soup& other, const Corner& theirs, float share) {
  const VertexAttributes both = between(attributes(corner), other.attributes(theirs), share);
  const Tint back = between(back_tint(corner), other.back_tint(theirs), share);
  if (corner.uv != none && theirs.uv != none) {
    corner.uv = push(uvs, both.uv);
    if (!second_uvs.empty()) {
      second_uvs.resize(corner.uv);
      second_uvs.push_back(both.second_uv);
    }
  }
  if (corner.tint == none || theirs.tint == none) return corner;
  corner.tint = push(tints, both.tint);
  if (back == both.tint) return corner;
  back_tints.insert(back_tints.end(), tints.begin() + std::ssize(back_tints), tints.end());
  back_tints.back() = back;
  return corner;
}

Tint Soup::back_tint(const Corner& corner) const {
  return corner.tint < back_tints.size() ? back_tints[corner.tint] : attributes(corner).tint;
}

bool Soup::has_normal(const Corner& corner) const {
  const double size = corner.normal != none ? length(normals[corner.normal].as<double>()) : 0;
  return size > 1e-20 && size < 1e20;
}

Vec origin_for(const Bounds& bounds) {
  const Vec centre = (bounds.low + bounds.high) / 2;
  return length(centre) > far * length(bounds.high - bounds.low) ? centre : Vec();
}

std::vector<Piece> assemble(const Soup& soup, double crease) {
  if (soup.has_gaps()) return assemble(without_gaps(soup), crease);
  if (const std::optional<Soup> simple = with_simple_faces(soup))
    return simple->corners.empty() ? std::vector<Piece>() : Assembler(*simple, crease).pieces();
  return soup.corners.empty() ? std::vector<Piece>() : Assembler(soup, crease).pieces();
}

void decode_tints(std::span<Tint> tints, double top) {
  const auto is_byte = [](const Tint& tint) { return largest(tint.color.as<double>()) > 1.5 || tint.alpha > 1.5; };
  if (top == 0) top = std::ranges::any_of(tints, is_byte) ? 255 : 1;
  const auto share = [&](float level) { return level > 0 ? min(level / top, 1.0) : 0.0; };
  for (Tint& tint : tints) {
    tint.color = from_srgb(Vec{share(tint.color.x), share(tint.color.y), share(tint.color.z)}).as<float>();
    tint.alpha = std::isnan(tint.alpha) ? 1 : static_cast<float>(share(tint.alpha));
  }
}

}  // namespace beltrace
