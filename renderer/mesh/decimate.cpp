#include "mesh/decimate.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace beltrace {
namespace {

/// A triangle that points are measured against.
struct Facet {
  std::array<Vec, 3> corners;
  Vec area = cross(side(0), side(1));  ///< Twice it, along the normal.

  Vec side(size_t i) const { return corners[(i + 1) % 3] - corners[i]; }
  /// Its height over its longest side.
  double plumpness() const {
    return length(area) / std::max({length_squared(side(0)), length_squared(side(1)), length_squared(side(2))});
  }

  bool is_over(const Vec& p, double tolerance) const {
    const auto is_within = [&](size_t i) { return dot(cross(side(i), p - corners[i]), area) >= 0; };
    return square(dot(p - corners[0], area)) <= square(tolerance) * length_squared(area) && is_within(0) &&
           is_within(1) && is_within(2);
  }

  bool is_beside(const Vec& p, double tolerance) const {
    const auto is_near = [&](size_t i) {
      return distance_to_segment(p, corners[i], corners[(i + 1) % 3]) <= tolerance;
    };
    return is_near(0) || is_near(1) || is_near(2);
  }
};

/// Each triangle holds the removed vertices that are near it, in a chain.
class Decimator {
 public:
  Decimator(Mesh& mesh, const Decimation& how)
      : mesh_(mesh),
        how_(how),
        fans_(mesh.positions.size()),
        first_held_(mesh.triangles.size(), none),
        next_held_(mesh.positions.size(), none) {
    for (uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      for (const uint32_t corner : mesh.triangles[t]) fans_[corner].push_back(t);
    }
  }

  /// In passes that touch each neighbourhood once, so that triangles grow evenly.
  void run(const Progress& progress) {
    std::vector<bool> is_settled(fans_.size());
    for (bool changed = true; std::exchange(changed, false);) {
      std::vector<bool> is_touched(fans_.size());
      for (uint32_t v = 0; v < fans_.size(); ++v) {
        if (is_settled[v] || is_touched[v]) continue;
        progress.poll_seldom();
        is_settled[v] = true;
        if (!remove(v)) continue;
        changed = true;
        for (const uint32_t neighbour : ring_) is_touched[neighbour] = !(is_settled[neighbour] = false);
      }
    }
    std::erase_if(mesh_.triangles, [](const Mesh::Triangle& t) { return t[0] == none; });
  }

 private:
  static constexpr uint32_t none = UINT32_MAX;
  static constexpr size_t most_neighbours = 24;

  static bool has(const auto& list, uint32_t item) { return std::ranges::find(list, item) != list.end(); }
  uint32_t after(uint32_t triangle, uint32_t v) const {
    const Mesh::Triangle& t = mesh_.triangles[triangle];
    return t[0] == v ? t[1] : t[1] == v ? t[2] : t[0];
  }
  Facet facet(uint32_t triangle, uint32_t from, uint32_t to) const {
    const auto at = [&](uint32_t corner) { return mesh_.position(corner == from ? to : corner); };
    const auto [a, b, c] = mesh_.triangles[triangle];
    return {{at(a), at(b), at(c)}};
  }

  bool remove(uint32_t v) {
    ring_.clear();
    for (const uint32_t t : fans_[v]) ring_.push_back(after(t, v));
    if (!how_.regions.empty() &&
        std::ranges::any_of(ring_, [&](uint32_t n) { return how_.regions[n] != how_.regions[v]; }))
      return false;
    std::ranges::sort(ring_, {}, [&](uint32_t n) { return length_squared(mesh_.position(n) - mesh_.position(v)); });
    const auto target = std::ranges::find_if(ring_, [&](uint32_t n) {
      return keeps_shape(v, n) && keeps_topology(v, n) && keeps_points(v) && keeps_to_surface(v, n);
    });
    if (target != ring_.end()) collapse(v, *target);
    return target != ring_.end();
  }

  /// Sets the triangles that would be left. None may flip, or become a sliver unless it replaces one.
  bool keeps_shape(uint32_t v, uint32_t target) {
    constexpr double sliver = 0.02;
    kept_.clear();
    if (fans_[v].size() + fans_[target].size() > most_neighbours + 4) return false;
    for (const uint32_t t : fans_[v]) {
      if (has(mesh_.triangles[t], target)) continue;
      const Facet before = facet(t, v, v), now = facet(t, v, target);
      const double thinnest = min(sliver, max(before.plumpness() / 2, 1e-5));
      if (!(now.plumpness() > thinnest) ||
          dot(before.area, now.area) < 0.5 * length(before.area) * length(now.area))
        return false;
      if (length(mesh_.position(after(t, v)) - mesh_.position(target)) > how_.longest_edge) return false;
      kept_.emplace_back(t, now);
    }
    return true;
  }

  /// The link condition: the two share just the two neighbours across their edge, and are no tetrahedron's.
  bool keeps_topology(uint32_t v, uint32_t target) const {
    return fans_[v].size() + fans_[target].size() > 6 &&
           std::ranges::count_if(fans_[target], [&](uint32_t t) { return has(ring_, after(t, target)); }) == 2;
  }

  /// Sets the triangle that would hold each point.
  bool keeps_points(uint32_t v) {
    homes_.clear();
    const auto house = [&](uint32_t point) {
      const Vec p = mesh_.position(point);
      auto home =
          std::ranges::find_if(kept_, [&](const auto& each) { return each.second.is_over(p, how_.tolerance); });
      if (home == kept_.end())
        home =
            std::ranges::find_if(kept_, [&](const auto& each) { return each.second.is_beside(p, how_.tolerance); });
      if (home != kept_.end()) homes_.emplace_back(point, home->first);
      return home != kept_.end();
    };
    if (!house(v)) return false;
    for (const uint32_t t : fans_[v]) {
      for (uint32_t point = first_held_[t]; point != none; point = next_held_[point]) {
        if (!house(point)) return false;
      }
    }
    return true;
  }

  bool keeps_to_surface(uint32_t v, uint32_t target) const {
    return std::ranges::none_of(kept_, [&](const auto& each) {
      return how_.distance((mesh_.position(after(each.first, v)) + mesh_.position(target)) / 2) >
             1.25 * how_.tolerance;
    });
  }

  void collapse(uint32_t v, uint32_t target) {
    for (const uint32_t t : std::exchange(fans_[v], {})) {
      Mesh::Triangle& triangle = mesh_.triangles[t];
      first_held_[t] = none;
      if (has(triangle, target)) {
        for (const uint32_t corner : triangle) std::erase(fans_[corner], t);
        triangle[0] = none;
      } else {
        std::ranges::replace(triangle, v, target);
        fans_[target].push_back(t);
      }
    }
    for (const auto& [point, home] : homes_) next_held_[point] = std::exchange(first_held_[home], point);
  }

  Mesh& mesh_;
  const Decimation& how_;
  std::vector<std::vector<uint32_t>> fans_;  ///< The triangles round each vertex.
  std::vector<uint32_t> first_held_, next_held_;
  // Of the collapse that is being tried.
  std::vector<uint32_t> ring_;
  std::vector<std::pair<uint32_t, Facet>> kept_;
  std::vector<std::pair<uint32_t, uint32_t>> homes_;
};

void drop_unused_vertices(Mesh& mesh) {
  std::vector<uint32_t> numbers(mesh.positions.size(), UINT32_MAX);
  const std::vector<Vec3<float>> old = std::exchange(mesh.positions, {});
  for (Mesh::Triangle& t : mesh.triangles) {
    for (uint32_t& corner : t) {
      if (numbers[corner] == UINT32_MAX) {
        numbers[corner] = static_cast<uint32_t>(mesh.positions.size());
        mesh.positions.push_back(old[corner]);
      }
      corner = numbers[corner];
    }
  }
}

}  // namespace

void decimate(Mesh& mesh, const Decimation& how, const Progress& progress) {
  Decimator(mesh, how).run(progress);
  drop_unused_vertices(mesh);
}

void drop_crumbs(Mesh& mesh, double thickness) {
  constexpr size_t most_triangles = 64;
  std::vector<uint32_t> parents(mesh.positions.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](uint32_t i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
  };
  for (const auto& [a, b, c] : mesh.triangles) {
    for (const uint32_t other : {b, c}) parents[root(other)] = root(a);
  }
  struct Shell {
    size_t triangles = 0;
    double area = 0, volume = 0;
  };
  std::map<uint32_t, Shell> shells;
  for (const Mesh::Triangle& t : mesh.triangles) {
    Shell& shell = shells[root(t[0])];
    ++shell.triangles;
    shell.area += length(mesh.area_vector(t)) / 2;
    shell.volume += dot(mesh.position(t[0]) - mesh.position(root(t[0])), mesh.area_vector(t)) / 6;
  }
  const auto is_crumb = [&](const Mesh::Triangle& t) {
    const Shell& shell = shells[root(t[0])];
    return shell.triangles <= most_triangles && 3 * abs(shell.volume) < thickness * shell.area;
  };
  if (!std::ranges::all_of(mesh.triangles, is_crumb)) std::erase_if(mesh.triangles, is_crumb);
  drop_unused_vertices(mesh);
}

}  // namespace beltrace
