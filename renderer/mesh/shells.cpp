#include "mesh/shells.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <set>

namespace beltrace {
namespace {

using ThreeCorners = TriangleTree::Corners;

/// How triangles meet. Corner 3t + k is corner k of triangle t, and stands for the edge from there to the next.
class Adjacency {
 public:
  static constexpr uint32_t none = UINT32_MAX, many = none - 1;

  Adjacency(std::span<const ThreeCorners> triangles, const Bounds& box)
      : across(3 * triangles.size(), none), is_void(triangles.size()) {
    weld(triangles, box);
    for (uint32_t t = 0; t < triangles.size(); ++t) {
      const std::array<uint32_t, 3> own = vertices_of(t);
      is_void[t] = own[0] == own[1] || own[1] == own[2];
    }
    if (pair_edges() > triangles.size() && drop_doubles()) pair_edges();
  }

  static uint32_t next(uint32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

  std::vector<uint32_t> vertices;  ///< For each corner.
  std::vector<uint32_t> across;    ///< The corner of the other triangle on each edge.
  std::vector<bool> is_void;       ///< It has two corners at one vertex, or repeats another triangle.

 private:
  /// By a hash table of the corners' places, to 21 bits an axis.
  void weld(std::span<const ThreeCorners> triangles, const Bounds& box) {
    const double per_unit = 2'000'000 / max(largest(box.high - box.low), 1e-30);
    std::vector<std::pair<uint64_t, uint32_t>> table(std::bit_ceil(4 * triangles.size()), {0, none});
    vertices.reserve(3 * triangles.size());
    for (const ThreeCorners& corners : triangles) {
      for (const Vec3<float>& p : corners) {
        const auto [x, y, z] = ((p.as<double>() - box.low) * per_unit + splat(0.37)).as<uint64_t>();
        const uint64_t key = x | y << 21U | z << 42U;
        size_t at = (key * 0x9e3779b97f4a7c15U >> 32U) & (table.size() - 1);
        while (table[at].second != none && table[at].first != key) at = (at + 1) & (table.size() - 1);
        if (table[at].second == none) table[at] = {key, vertex_count_++};
        vertices.push_back(table[at].second);
      }
    }
  }

  /// In order.
  std::array<uint32_t, 3> vertices_of(size_t t) const {
    std::array own{vertices[3 * t], vertices[3 * t + 1], vertices[3 * t + 2]};
    std::ranges::sort(own);
    return own;
  }

  /// Returns how many corners are on edges that have over two.
  size_t pair_edges() {
    const auto ends = [&](uint32_t corner) -> std::pair<uint32_t, uint32_t> {
      return std::minmax(vertices[corner], vertices[next(corner)]);
    };
    std::vector<uint32_t> starts(vertex_count_ + 2), by_vertex(across.size());
    for (uint32_t corner = 0; corner < across.size(); ++corner)
      starts[ends(corner).first + 2] += is_void[corner / 3] ? 0 : 1;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (uint32_t corner = 0; corner < across.size(); ++corner) {
      if (!is_void[corner / 3]) by_vertex[starts[ends(corner).first + 1]++] = corner;
    }
    size_t crowded = 0;
    for (uint32_t vertex = 0; vertex < vertex_count_; ++vertex) {
      const std::span<uint32_t> own(&by_vertex[0] + starts[vertex], &by_vertex[0] + starts[vertex + 1]);
      std::ranges::sort(own, {}, ends);
      for (size_t i = 0, end = 0; i < own.size(); i = end) {
        while (end < own.size() && ends(own[end]) == ends(own[i])) ++end;
        for (size_t k = i; k < end; ++k)
          across[own[k]] = end - i == 1 ? none : end - i == 2 ? own[2 * i + 1 - k] : many;
        crowded += end - i > 2 ? end - i : 0;
      }
    }
    return crowded;
  }

  /// Some programs write every face twice, to give it two sides. A few doubles are the walls between solids that
  /// touch, and cancel as they should. A polygon is known by its vertices, since its two sides may be split
  /// unalike.
  bool drop_doubles() {
    std::set<std::set<uint32_t>> polygons;
    std::vector<bool> is_taken = is_void;
    std::vector<uint32_t> doubles;
    for (uint32_t seed = 0; seed < is_taken.size(); ++seed) {
      if (is_taken[seed]) continue;
      is_taken[seed] = true;
      std::vector polygon{seed};
      std::set<uint32_t> own;
      for (size_t i = 0; i < polygon.size(); ++i) {
        for (const uint32_t corner : {3 * polygon[i], 3 * polygon[i] + 1, 3 * polygon[i] + 2}) {
          own.insert(vertices[corner]);
          if (across[corner] < many && !is_taken[across[corner] / 3])
            is_taken[polygon.emplace_back(across[corner] / 3)] = true;
        }
      }
      if (!polygons.insert(std::move(own)).second) doubles.insert(doubles.end(), polygon.begin(), polygon.end());
    }
    if (200 * std::ssize(doubles) < 99 * std::ranges::count(is_void, false)) return false;
    for (const uint32_t t : doubles) is_void[t] = true;
    return true;
  }

  uint32_t vertex_count_ = 0;
};

Bounds box_round(std::span<const ThreeCorners> triangles) {
  Vec low = splat(infinity), high = splat(-infinity);
  for (const ThreeCorners& corners : triangles) {
    for (const Vec3<float>& p : corners)
      std::tie(low, high) = std::pair{min(low, p.as<double>()), max(high, p.as<double>())};
  }
  return Bounds::box(low, high);
}

class ShellFinder {
 public:
  explicit ShellFinder(std::vector<ThreeCorners> given)
      : corners_(std::move(given)), box_(box_round(corners_)), adjacency_(corners_, box_), triangles_(corners_) {
    std::ranges::fill(triangles_.facings, 0);
    for (uint32_t t = 0; t < corners_.size(); ++t) {
      if (triangles_.facings[t] == 0 && !adjacency_.is_void[t]) parts_.push_back(part_from(t));
    }
  }

  std::optional<Shells> find(Closure closure) && {
    const bool has_rims = std::ranges::any_of(parts_, [](const Part& part) { return !part.rim.empty(); });
    if (closure == Closure::scanned && has_rims && rimless_share() > 0.75) closure = Closure::closed;
    const bool is_one_sided = is_one_sided_ && (!has_rims || closure == Closure::exact);
    if (parts_.empty() || (is_one_sided && closure != Closure::closed)) return std::nullopt;
    face_outwards();
    for (const Part& part : parts_) {
      if (closure != Closure::exact) plug_holes(part, closure == Closure::closed ? infinity : 0.4 * part.size);
    }
    if (!plugs_.empty()) add_plugs();
    const double most_leaks = closure == Closure::closed ? 1 : closure == Closure::scanned ? 0.04 : 0.005;
    if (has_rims && leaking_share() > most_leaks) return std::nullopt;
    return Shells{std::move(triangles_), std::move(plugs_)};
  }

 private:
  /// Triangles that are joined edge to edge.
  struct Part {
    std::vector<uint32_t> triangles{};
    std::vector<uint32_t> rim{};  ///< Corners whose edges have no other triangle.
    double area = 0, volume = 0;
    double size = 0;       ///< Its box's diagonal.
    bool is_whole = true;  ///< Each of its edges has just two triangles.
  };

  Vec position(uint32_t corner) const { return corners_[corner / 3][corner % 3].as<double>(); }
  /// Past all the triangles.
  Vec far_along(const Vec& p, const Vec& direction) const { return p + direction * (2.1 * box_.ball.radius); }
  /// The ith of a sequence of directions whose density goes as the cosine with the normal.
  static Vec direction_about(const Vec& normal, int i) {
    const Vec random = Bounds::box({}, splat(1.0)).scattered(i + 1);
    const auto [sine, cosine] = sin_cos(2 * pi * random.x);
    const double across = 0.98 * std::sqrt(random.y);
    return Basis<double>::around(normalize(normal))
        .to_world({across * cosine, across * sine, std::sqrt(1 - square(across))});
  }
  Vec middle_of(uint32_t t) const {
    return position(3 * t) * 0.31 + position(3 * t + 1) * 0.33 + position(3 * t + 2) * 0.36;
  }

  /// Its triangles are made to agree with their neighbours, and so to face as most of its area did.
  Part part_from(uint32_t seed) {
    Part part{{seed}};
    std::vector<int8_t>& facings = triangles_.facings;
    facings[seed] = 1;
    double as_given = 0;
    Bounds box;
    for (size_t i = 0; i < part.triangles.size(); ++i) {
      const uint32_t t = part.triangles[i];
      const Vec area = cross(position(3 * t + 1) - position(3 * t), position(3 * t + 2) - position(3 * t));
      as_given += facings[t] * length(area);
      part.area += length(area);
      part.volume += facings[t] * dot(area, position(3 * t) - box_.ball.centre);
      for (uint32_t corner = 3 * t; corner < 3 * t + 3; ++corner) {
        std::tie(box.low, box.high) = std::pair{min(box.low, position(corner)), max(box.high, position(corner))};
        const uint32_t other = adjacency_.across[corner];
        if (other == Adjacency::none) part.rim.push_back(corner);
        part.is_whole &= other < Adjacency::many;
        if (other >= Adjacency::many) continue;
        const bool agrees = adjacency_.vertices[corner] != adjacency_.vertices[other];
        const auto wanted = static_cast<int8_t>(agrees ? facings[t] : -facings[t]);
        if (facings[other / 3] == 0) facings[part.triangles.emplace_back(other / 3)] = wanted;
        is_one_sided_ |= facings[other / 3] != wanted;
      }
    }
    part.size = length(box.high - box.low);
    if (as_given < 0) turn_over(part);
    return part;
  }

  void turn_over(Part& part) {
    for (const uint32_t t : part.triangles) triangles_.facings[t] = static_cast<int8_t>(-triangles_.facings[t]);
    part.volume = -part.volume;
  }

  /// A ray from outside the solid meets an even number of triangles, whichever way they face.
  bool faces_inwards(const Part& part) const {
    const int samples = part.triangles.size() < 4 ? 3 : 15;
    int votes = 0;
    for (int i = 0; i < samples; ++i) {
      const uint32_t t = part.triangles[part.triangles.size() * i / samples];
      for (const int side : {1, -1}) {
        const Vec way = direction_about(triangles_.area_vector(t), i) * side;
        const auto met = std::ranges::count_if(
            triangles_.crossings(middle_of(t), far_along(middle_of(t), way)),
            [&](const TriangleTree::Crossing& crossing) { return crossing.triangle != t && crossing.entry != 0; });
        votes += met % 2 == 0 ? -side : 0;
      }
    }
    return 2 * votes > samples;
  }

  /// A closed part that faces outwards within another is left so: the two are solids that overlap.
  void face_outwards() {
    double volume = 0;
    for (const Part& part : parts_) volume += part.volume;
    for (Part& part : parts_) {
      if (volume < 0) turn_over(part);
      if (parts_.size() > 1 && (part.volume < 0 || !part.is_whole) && faces_inwards(part)) turn_over(part);
    }
  }

  /// A line through a closed surface leaves it as often as it enters. Returns whether this one does not, and how
  /// many triangles it meets.
  std::pair<bool, size_t> leaks_along(const Vec& p, const Vec& direction) const {
    int entries = 0;
    const auto all = triangles_.crossings(far_along(p, -direction), far_along(p, direction));
    for (const TriangleTree::Crossing& crossing : all) entries += crossing.entry;
    return {entries != 0, all.size()};
  }

  /// Of the area. A model's body may be closed, and have loose sheets for its hair or its leaves.
  double rimless_share() const {
    double rimless = 0, all = 0;
    for (const Part& part : parts_) {
      rimless += part.rim.empty() ? part.area : 0;
      all += part.area;
    }
    return rimless / all;
  }

  /// Of all the lines that meet the triangles.
  double leaking_share() const {
    constexpr int lines = 2000;
    double area = 0, leaking = 0, all = 0;
    for (uint32_t t = 0; t < corners_.size(); ++t) area += length(triangles_.area_vector(t));
    double until_next = 0;
    int line = 0;
    for (uint32_t t = 0; t < corners_.size(); ++t) {
      for (until_next -= length(triangles_.area_vector(t)); until_next < 0; until_next += area / lines) {
        const auto [leaks, met] = leaks_along(middle_of(t), direction_about(triangles_.area_vector(t), line++));
        all += 1.0 / static_cast<double>(std::max<size_t>(met, 1));
        leaking += leaks ? 1.0 / static_cast<double>(met) : 0;
      }
    }
    return all > 0 ? leaking / all : 1;
  }

  /// The ends of an edge, in the order that its triangle's outer side gives them.
  std::pair<uint32_t, uint32_t> ends_of(uint32_t corner) const {
    const uint32_t next = Adjacency::next(corner);
    return triangles_.facings[corner / 3] > 0 ? std::pair{corner, next} : std::pair{next, corner};
  }

  void plug_holes(const Part& part, double widest) {
    std::multimap<uint32_t, uint32_t> leaving;
    for (const uint32_t corner : part.rim) leaving.emplace(adjacency_.vertices[ends_of(corner).first], corner);
    while (!leaving.empty()) {
      std::vector<uint32_t> path;
      std::map<uint32_t, size_t> places;
      for (auto edge = leaving.begin(); edge != leaving.end();) {
        places[edge->first] = path.size();
        const uint32_t end = adjacency_.vertices[ends_of(path.emplace_back(edge->second)).second];
        leaving.erase(edge);
        if (const auto passed = places.find(end); passed != places.end()) {
          const std::span loop = std::span(path).subspan(passed->second);
          plug(loop, widest);
          for (const uint32_t corner : loop) places.erase(adjacency_.vertices[ends_of(corner).first]);
          path.resize(path.size() - loop.size());
        }
        edge = leaving.find(end);
      }
    }
  }

  /// A rim is no hole if another part closes it, as the next patch of a CAD model does.
  void plug(std::span<const uint32_t> loop, double widest) {
    constexpr int samples = 6;
    Vec apex;
    Bounds box;
    for (const uint32_t corner : loop) {
      apex += position(ends_of(corner).first) / static_cast<double>(loop.size());
      box.include(position(corner));
    }
    if (length(box.high - box.low) > widest) return;
    int leaking = 0;
    for (int i = 0; i < samples; ++i) {
      const auto [from, to] = ends_of(loop[loop.size() * i / samples]);
      const Vec a = position(from), b = position(to);
      leaking += leaks_along(apex * 0.4 + a * 0.29 + b * 0.31, direction_about(cross(a - apex, b - apex), i)).first
                     ? 1
                     : 0;
    }
    for (const uint32_t corner : loop.first(leaking > 1 ? loop.size() : 0))
      plugs_.push_back({corner / 3, corner % 3, apex.as<float>()});
  }

  void add_plugs() {
    std::vector<int8_t> facings = triangles_.facings;
    for (const auto& [t, corner, apex] : plugs_) {
      corners_.push_back({corners_[t][(corner + 1) % 3], corners_[t][corner], apex});
      facings.push_back(triangles_.facings[t]);
    }
    triangles_ = OrientedTriangles(corners_);
    triangles_.facings = std::move(facings);
  }

  std::vector<ThreeCorners> corners_;
  Bounds box_;
  Adjacency adjacency_;
  OrientedTriangles triangles_;
  std::vector<Part> parts_;
  std::vector<Plug> plugs_;
  bool is_one_sided_ = false;
};

}  // namespace

std::optional<Shells> find_shells(std::vector<ThreeCorners> triangles, Closure closure) {
  if (triangles.empty() || closure == Closure::open) return std::nullopt;
  return ShellFinder(std::move(triangles)).find(closure);
}

}  // namespace beltrace
