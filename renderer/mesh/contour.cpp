#include "mesh/polygonize.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>

#include "field/evaluator.h"

namespace beltrace {
namespace {

using Cell = Vec3<int>;

Cell step(int axis) {
  Cell unit;
  unit[axis % 3] = 1;
  return unit;
}

uint64_t key_of(const Cell& cell, int extra = 0) {
  return ((static_cast<uint64_t>(cell.x) << 19U | cell.y) << 19U | cell.z) << 4U | extra;
}

/// A cell's edge along `axis` that starts at `corner`, whose other two coordinates are 0 or 1.
int edge_index(int axis, const Cell& corner) {
  return 4 * (axis % 3) + corner[(axis + 1) % 3] + 2 * corner[(axis + 2) % 3];
}

struct Crossing {
  Vec point, normal;
};

/// The point nearest to the tangent planes, pulled faintly to their middle, which settles it on a face or an edge.
Vec fit_vertex(const std::vector<Crossing>& crossings) {
  Vec middle;
  for (const Crossing& crossing : crossings) middle += crossing.point / static_cast<double>(crossings.size());
  Transform normal_equations = Transform::scaling(splat(0.004));
  for (const auto& [point, normal] : crossings) {
    for (int i = 0; i < 3; ++i) normal_equations.rows[i] += normal * normal[i];
  }
  const Transform solve = normal_equations.inverse();
  for (int round = 0; round < 2; ++round) {  // The second undoes the pull where the planes do settle it.
    Vec pull;
    for (const auto& [point, normal] : crossings) pull += normal * dot(normal, point - middle);
    middle += solve.vector(pull);
  }
  return middle;
}

class Contour {
 public:
  Contour(const Program& program, const ContourGrid& grid, const Progress& progress)
      : progress_(progress),
        value_(program, 1),
        gradient_(program, 1),
        range_(program, 1),
        cell_(grid.cell),
        slack_(grid.slack),
        // Off any round number, so that no flat face lies in a plane of the grid.
        origin_(grid.bounds.low - Vec{1.3183, 1.4142, 1.5772} * cell_) {
    mesh_.origin = grid.origin;
    const Vec size = grid.bounds.high - grid.bounds.low;
    const double cells = largest(Vec{size.x / cell_.x, size.y / cell_.y, size.z / cell_.z}) + 4;
    if (cells > 1 << 18) refuse();
    search({}, static_cast<int>(std::bit_ceil(static_cast<unsigned>(cells))));
    for (const Cell& corner : cells_) {
      progress.poll_seldom();
      for (int axis = 0; axis < 3; ++axis) add_polygon(corner, axis);
    }
  }

  Contoured take() { return {std::move(mesh_), face_vertices_.size()}; }

 private:
  /// For each of a cell's edges that the surface crosses, the vertex of its sheet.
  using Sheets = std::array<uint32_t, 12>;

  [[noreturn]] static void refuse() {
    throw InputError(fmt::format(
        "the mesh needs over {} triangles; raise the tolerance, or thicken the thinnest part", max_triangles));
  }

  Vec place(const Cell& corner) const { return origin_ + corner.as<double>() * cell_; }

  void search(const Cell& corner, int side) {
    using Affine = AffineForm<double>;
    progress_.poll_seldom();
    const Vec low = place(corner);
    const Vec high = place(corner + splat(side));
    const Affine range =
        range_({Affine::between(low.x, high.x), Affine::between(low.y, high.y), Affine::between(low.z, high.z)});
    if (range.low() > 0 || range.high() < 0) return;
    if (side == 1) cells_.push_back(corner);
    if (cells_.size() > max_triangles) refuse();
    for (int i = 0; i < 8 && side > 1; ++i) search(corner + Cell{i % 2, i / 2 % 2, i / 4} * (side / 2), side / 2);
  }

  bool inside(const Cell& corner) {
    const auto [entry, added] = inside_.try_emplace(key_of(corner));
    if (added) entry->second = value_(place(corner)) < 0;
    return entry->second;
  }
  bool crosses(const Cell& corner, int axis) { return inside(corner) != inside(corner + step(axis)); }

  const Crossing& crossing(const Cell& corner, int axis) {
    const auto [entry, added] = crossings_.try_emplace(key_of(corner, axis % 3));
    if (!added) return entry->second;
    Vec in = place(corner);
    Vec out = place(corner + step(axis));
    if (!inside(corner)) std::swap(in, out);
    for (int halving = 0; halving < 14; ++halving) (value_((in + out) / 2) < 0 ? in : out) = (in + out) / 2;
    const Vec gradient = gradient_(Dual<double>::coordinates(out)).gradient;
    return entry->second = {(in + out) / 2, std::isnormal(length(gradient)) ? normalize(gradient) : Vec()};
  }

  uint32_t add_vertex(const Vec& p) {
    mesh_.positions.push_back((p - mesh_.origin).as<float>());
    return static_cast<uint32_t>(mesh_.positions.size() - 1);
  }

  /// Tangent planes that are nearly parallel, as on the two sides of a thin wedge, may meet far from the surface.
  Vec vertex_for(const Cell& cell, const std::vector<Crossing>& crossings) {
    const auto kept_near = [&](const Vec& p) { return clamp(p, place(cell - splat(1)), place(cell + splat(2))); };
    const Vec fitted = kept_near(fit_vertex(crossings));
    Vec p = fitted;
    for (int step = 0; step < 6; ++step) {
      const auto [value, gradient] = gradient_(Dual<double>::coordinates(p));
      if (abs(value) <= slack_ * length(gradient)) return p;
      if (!std::isnormal(length_squared(gradient)) || !std::isfinite(value)) break;
      p = kept_near(p - gradient * (value / length_squared(gradient)));
    }
    // Not just on a crossing, which the next cell may choose too.
    const Vec nearest =
        std::ranges::min(crossings, {}, [&](const Crossing& c) { return length(c.point - fitted); }).point;
    return mix(nearest, place(cell) + cell_ / 2, 0.02);
  }

  /// On each face, the surface joins the crossed edges in pairs. Where all four are crossed, it cuts off the inside
  /// corners. Edges that are joined lie on one sheet.
  std::array<int, 12> join_edges(const Cell& cell) {
    std::array<int, 12> sheet{};
    std::iota(sheet.begin(), sheet.end(), 0);
    const auto join = [&](int a, int b) { std::ranges::replace(sheet, int{sheet[a]}, int{sheet[b]}); };
    for (int face = 0; face < 6; ++face) {
      const int u = face / 2 + 1;
      const int v = face / 2 + 2;
      const Cell base = step(face / 2) * (face % 2);
      const std::array<Cell, 4> corners{base, base + step(u), base + step(u) + step(v), base + step(v)};
      const std::array edges{edge_index(u, base), edge_index(v, corners[1]), edge_index(u, corners[3]),
                             edge_index(v, base)};
      const auto in = [&](int i) { return inside(cell + corners[i % 4]); };
      for (int enter = 0; enter < 4; ++enter) {
        if (in(enter) || !in(enter + 1)) continue;
        int leave = enter + 1;
        while (in(leave + 1)) ++leave;
        join(edges[enter], edges[leave % 4]);
      }
    }
    return sheet;
  }

  const Sheets& sheets_of(const Cell& cell) {
    const auto [entry, added] = sheets_.try_emplace(key_of(cell));
    if (!added) return entry->second;
    const std::array<int, 12> sheet = join_edges(cell);
    std::array<std::vector<Crossing>, 12> members;
    for (int edge = 0; edge < 12; ++edge) {
      const int axis = edge / 4;
      const Cell corner = cell + step(axis + 1) * (edge % 2) + step(axis + 2) * (edge / 2 % 2);
      if (crosses(corner, axis)) members[sheet[edge]].push_back(crossing(corner, axis));
    }
    Sheets vertices{};
    for (size_t i = 0; i < members.size(); ++i) {
      if (!members[i].empty()) vertices[i] = add_vertex(vertex_for(cell, members[i]));
    }
    for (size_t edge = 0; edge < 12; ++edge) entry->second[edge] = vertices[sheet[edge]];
    return entry->second;
  }

  /// If the face that holds this edge and lies towards `sideways` is crossed twice, two edges of the mesh could
  /// join the same two vertices. A vertex on each keeps them apart.
  std::optional<uint32_t> face_vertex(const Cell& corner, int axis, int other_axis, int sideways) {
    const Cell across = step(other_axis) * sideways;
    const Cell in = inside(corner) ? corner : corner + step(axis);
    const Cell out = inside(corner) ? corner + step(axis) : corner;
    if (inside(in + across) || !inside(out + across)) return std::nullopt;
    const Cell face = min(corner, corner + across);
    const int normal = 3 - axis % 3 - other_axis % 3;
    const auto [entry, added] =
        face_vertices_.try_emplace(key_of(face, 4 * normal + edge_index(normal, in - face) % 4));
    if (added)
      entry->second =
          add_vertex((Vec(crossing(corner, axis).point) + crossing(min(in, in + across), other_axis).point) / 2);
    return entry->second;
  }
  static Cell min(const Cell& a, const Cell& b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
  }

  void add_polygon(const Cell& corner, int axis) {
    if (!crosses(corner, axis)) return;
    std::vector<uint32_t> ring;
    const std::array<Cell, 4> back{step(axis + 1) + step(axis + 2), step(axis + 2), Cell{}, step(axis + 1)};
    for (int i = 0; i < 4; ++i) {
      ring.push_back(sheets_of(corner - back[i])[edge_index(axis, back[i])]);
      if (const auto extra = face_vertex(corner, axis, axis + 2 - i % 2, i == 1 || i == 2 ? 1 : -1))
        ring.push_back(*extra);
    }
    if (!inside(corner)) std::ranges::reverse(ring);
    if (ring.size() > 4) {
      const uint32_t hub = add_vertex(crossing(corner, axis).point);
      for (size_t i = 0; i < ring.size(); ++i)
        mesh_.triangles.push_back({hub, ring[i], ring[(i + 1) % ring.size()]});
      return;
    }
    const auto off_surface = [&](int i) {
      return abs(value_((mesh_.position(ring[i]) + mesh_.position(ring[i + 2])) / 2 + mesh_.origin));
    };
    const int first = off_surface(0) <= off_surface(1) ? 0 : 1;
    mesh_.triangles.push_back({ring[first], ring[first + 1], ring[first + 2]});
    mesh_.triangles.push_back({ring[first], ring[first + 2], ring[(first + 3) % 4]});
  }

  const Progress& progress_;
  Evaluator<double> value_;
  Evaluator<Dual<double>> gradient_;
  Evaluator<AffineForm<double>> range_;
  Vec cell_;
  double slack_;
  Vec origin_;
  std::vector<Cell> cells_;  ///< Those that the surface may cross.
  std::unordered_map<uint64_t, bool> inside_;
  std::unordered_map<uint64_t, Crossing> crossings_;
  std::unordered_map<uint64_t, Sheets> sheets_;
  std::unordered_map<uint64_t, uint32_t> face_vertices_;
  Mesh mesh_;
};

}  // namespace

Contoured contour(const Program& program, const ContourGrid& grid, const Progress& progress) {
  return Contour(program, grid, progress).take();
}

}  // namespace beltrace
