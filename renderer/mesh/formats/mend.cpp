#include "mesh/formats/mend.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "beltrace/error.h"
#include "mesh/normals.h"

namespace beltrace {
namespace {

using Corners = std::span<const Soup::Corner>;

/// A face in its own plane, cut into slabs at the heights of its corners and crossings.
class Outline {
 public:
  /// Where an edge is at some height.
  struct Place {
    size_t edge;
    double share;
  };

  /// It has no crossings unless it is flat.
  Outline(const Soup& soup, Corners corners) {
    std::vector<Vec> offsets;
    for (const Soup::Corner& corner : corners)
      offsets.push_back(askew(soup.point(corner.position) - soup.point(corners[0].position)));
    const Vec across = std::ranges::max(offsets, {}, [](const Vec& v) { return length_squared(v); });
    const Vec normal = cross(
        across, std::ranges::max(offsets, {}, [&](const Vec& v) { return length_squared(cross(across, v)); }));
    if (length(normal) == 0) return;
    const Basis<double> plane{normalize(across), normalize(cross(normal, across)), normalize(normal)};
    for (const Vec& offset : offsets) {
      const Vec p = plane.to_local(offset) / length(across);
      if (abs(p.z) > most_bend) return;
      points_.push_back({p.x, p.y});
    }
    find_crossings();
  }

  bool crosses_itself() const { return !heights_.empty(); }

  /// Each goes round the way that the outline winds there.
  std::vector<std::array<Place, 4>> trapezoids() {
    for (const Vec2<double>& p : points_) heights_.push_back(p.y);
    std::ranges::sort(heights_);
    heights_.erase(std::unique(heights_.begin(), heights_.end()), heights_.end());
    spend(10 * heights_.size() * points_.size());
    std::vector<std::array<Place, 4>> all;
    for (size_t i = 1; i < heights_.size(); ++i) {
      const double low = heights_[i - 1], high = heights_[i], middle = (low + high) / 2;
      std::vector<size_t> edges;
      for (size_t edge = 0; edge < points_.size() && high - low > 1e-9; ++edge) {
        if (bottom(edge) < middle && middle < top(edge)) edges.push_back(edge);
      }
      std::ranges::sort(edges, {},
                        [&](size_t edge) { return mix(from(edge).x, to(edge).x, at(edge, middle).share); });
      int winding = 0;
      size_t left = 0;
      for (const size_t edge : edges) {
        if (winding == 0) left = edge;
        const bool falls = to(edge).y < from(edge).y;
        if ((winding += falls ? 1 : -1) != 0) continue;
        all.push_back({at(left, low), at(edge, low), at(edge, high), at(left, high)});
        if (falls) std::ranges::reverse(all.back());
      }
    }
    return all;
  }

 private:
  static constexpr double most_bend = 1e-3;  ///< As a share of its size. Files have as few as four digits.
  static constexpr size_t most_work = 500'000'000;

  const Vec2<double>& from(size_t edge) const { return points_[edge]; }
  const Vec2<double>& to(size_t edge) const { return points_[(edge + 1) % points_.size()]; }
  double bottom(size_t edge) const { return min(from(edge).y, to(edge).y); }
  double top(size_t edge) const { return max(from(edge).y, to(edge).y); }
  Place at(size_t edge, double height) const {
    return {edge, clamp((height - from(edge).y) / (to(edge).y - from(edge).y), 0, 1)};
  }

  void spend(size_t work) {
    if ((work_ += work) > most_work || heights_.size() > max_triangles / 100)
      throw InputError(fmt::format("a face with {} corners is too intricate", points_.size()));
  }

  /// Edges that only touch do not cross.
  void find_crossings() {
    const auto side = [&](size_t edge, const Vec2<double>& p) {
      const auto [x, y] = from(edge);
      const double area = (to(edge).x - x) * (p.y - y) - (to(edge).y - y) * (p.x - x);
      return abs(area) > 1e-12 ? area : 0;
    };
    std::vector<size_t> order(points_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t edge) { return bottom(edge); });
    for (auto a = order.begin(); a != order.end(); ++a) {
      auto b = a + 1;
      for (; b != order.end() && bottom(*b) <= top(*a); ++b) {
        const double before = side(*a, from(*b)), after = side(*a, to(*b));
        if (before * after < 0 && side(*b, from(*a)) * side(*b, to(*a)) < 0)
          heights_.push_back(mix(from(*b).y, to(*b).y, before / (before - after)));
      }
      spend(b - a);
    }
  }

  std::vector<Vec2<double>> points_;
  std::vector<double> heights_;
  size_t work_ = 0;
};

/// Most faces are quadrilaterals whose diagonals cross, and this is quick.
bool is_plainly_simple(const Soup& soup, Corners corners) {
  if (corners.size() != 4) return corners.size() < 4;
  const auto at = [&](size_t i) { return askew(soup.point(corners[i].position)); };
  return dot(cross(at(1) - at(0), at(2) - at(0)), cross(at(2) - at(0), at(3) - at(0))) >= 0;
}

Soup::Corner corner_at(Soup& soup, Corners corners, const Outline::Place& place) {
  const Soup::Corner &from = corners[place.edge], &to = corners[(place.edge + 1) % corners.size()];
  Soup::Corner corner = soup.blended(from, soup, to, static_cast<float>(place.share));
  const Quaternion p = soup.point(from.position) * (1 - place.share) + soup.point(to.position) * place.share;
  corner.position = push(soup.positions, p.v);
  if (soup.fourths.empty()) return corner;
  soup.fourths.resize(corner.position);
  soup.fourths.push_back(p.w);
  return corner;
}

}  // namespace

Soup without_gaps(const Soup& soup) {
  Soup whole = soup;
  whole.corners = whole.line_corners = {};
  whole.faces = {};
  whole.lines = {};
  const auto is_gap = [&](const Soup::Corner& corner) { return soup.is_gap(corner.position); };
  Corners rest = soup.corners;
  for (const Soup::Face& face : soup.faces) {
    const Corners own = std::exchange(rest, rest.subspan(face.size)).first(face.size);
    if (std::ranges::any_of(own, is_gap)) continue;
    whole.corners.insert(whole.corners.end(), own.begin(), own.end());
    whole.faces.push_back(face);
  }
  rest = soup.line_corners;
  for (const Soup::Line& line : soup.lines) {
    bool is_drawing = false;
    for (const Soup::Corner& corner : std::exchange(rest, rest.subspan(line.size)).first(line.size)) {
      if (!std::exchange(is_drawing, !is_gap(corner)) && is_drawing) whole.lines.push_back({0, line.weight});
      if (!is_drawing) continue;
      whole.line_corners.push_back(corner);
      ++whole.lines.back().size;
    }
  }
  return whole;
}

std::optional<Soup> with_simple_faces(const Soup& soup) {
  std::optional<Soup> simple;
  size_t first = 0;
  for (size_t i = 0; i < soup.faces.size(); first += soup.faces[i++].size) {
    const Corners own = Corners(soup.corners).subspan(first, soup.faces[i].size);
    std::optional<Outline> outline;
    if (is_plainly_simple(soup, own) || !outline.emplace(soup, own).crosses_itself()) {
      if (!simple) continue;
      simple->corners.insert(simple->corners.end(), own.begin(), own.end());
      simple->faces.push_back(soup.faces[i]);
      continue;
    }
    if (!simple) {
      simple.emplace(soup).faces.resize(i);
      simple->corners.resize(first);
    }
    for (const auto& trapezoid : outline->trapezoids()) {
      for (const Outline::Place& place : trapezoid) simple->corners.push_back(corner_at(*simple, own, place));
      simple->faces.push_back({4, soup.faces[i].look});
    }
  }
  return simple;
}

}  // namespace beltrace
