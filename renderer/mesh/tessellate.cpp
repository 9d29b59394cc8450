#include "mesh/tessellate.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <random>

#include "system/threads.h"

namespace beltrace {
namespace {

/// Where an edge is tried. They are uneven, so that no wave passes for flat. A quadratic strays 0.8 times as far
/// at these as in the middle, and at most 4/3 as far across a triangle as along its edges.
constexpr std::array edge_stations{0.2871, 0.7263};
constexpr double allowed_at_stations = 0.6;

constexpr size_t max_patch_triangles = max_triangles / 2;
constexpr size_t most_rough_triangles = 300'000;
/// A patch is refined in so many strips at once. It has at least this many cells along v.
constexpr size_t strip_count = 16;

/// Halves edges until they follow the surface. Each edge is judged once, for both of its triangles, so no crack
/// opens between them. An edge that leaves what shows is cut at the rim.
class Refiner {
 public:
  /// For the strip between these knots of v. With an infinite tolerance, it only cuts at the rim.
  Refiner(const ProjectedPatch& patch, const PatchScale& scale, double tolerance, std::span<const double> up)
      : patch_(patch), scale_(scale), tolerance_(tolerance) {
    const std::vector<double>& across = patch.patch.knots()[0];
    const auto columns = static_cast<uint32_t>(across.size());
    for (const double t : up) {
      for (const double s : across) add_vertex({s, t, 0});
    }
    const auto count = static_cast<uint32_t>(states_.size());
    std::vector<uint32_t> to_right(count);
    std::vector<uint32_t> upwards(count);
    for (uint32_t i = 0; i < count; ++i) {
      if ((i + 1) % columns != 0) to_right[i] = add_edge(i, i + 1, 0);
      if (i + columns < count) upwards[i] = add_edge(i, i + columns, 0);
    }
    for (uint32_t i = 0; i + columns < count; ++i) {
      if ((i + 1) % columns == 0) continue;
      const uint32_t opposite = i + columns + 1;
      const uint32_t diagonal = add_edge(i, opposite, 0);
      faces_.push_back({{i, i + 1, opposite}, {to_right[i], upwards[i + 1], diagonal}});
      faces_.push_back({{i, opposite, i + columns}, {diagonal, to_right[i + columns], upwards[i]}});
    }
  }

  /// `count` is told of the vertices as they are made, some at a time, and says whether to go on.
  Tessellation run(const std::function<bool(size_t)>& count) {
    for (const Face& face : faces_) refine(face, count);
    return std::move(result_);
  }

  /// Whether run() would make more triangles than this, from small parts that are chosen at random and refined in
  /// full. Most of five trials must say so, which passes over the rare part that has a singular place.
  bool would_pass(double limit) {
    constexpr int parts_a_trial = 200;
    constexpr double parts_in_all = 1 << 18;
    std::mt19937 random(1);
    int votes = 0;
    for (int trial = 0; trial < 5; ++trial) {
      double count = 0;
      for (int i = 0; i < parts_a_trial && count <= limit; ++i) {
        std::vector<Face> pending{faces_[random() % faces_.size()]};
        auto alike = static_cast<double>(faces_.size());
        while (!pending.empty() && count <= limit) {
          const auto halves = halves_of(pending.back());
          pending.pop_back();
          if (!halves) {
            count += alike / parts_a_trial;
          } else if (alike < parts_in_all) {
            pending.push_back((*halves)[random() % 2]);
            alike *= 2;
          } else {
            pending.insert(pending.end(), halves->begin(), halves->end());
          }
        }
      }
      votes += count > limit ? 1 : 0;
    }
    return votes > 2;
  }

 private:
  enum class State : uint8_t { shown, rim, hidden };

  /// In halvings. Past the first, an edge that still strays is at a singular place, where only the shape counts.
  static constexpr int singular_level = 12;
  static constexpr int last_level = 30;
  /// Needs that go before any of shape, and one that is no need.
  static constexpr float tangled = 1e30F;
  static constexpr float to_cut = 1e29F;
  static constexpr float along_rim = 1e12F;
  static constexpr float torn = -1;
  /// As a share of the ranges. A narrower one may have gaps.
  static constexpr double narrowest_strip = 1.0 / 4096;
  static constexpr size_t counted_together = 1024;

  struct Edge {
    uint32_t a, b;
    int level;
    float need;           ///< It splits if this is over 1, and the greatest goes first.
    uint32_t halves = 0;  ///< The first of two edges, from a to the middle and on to b; 0 until it splits.
  };
  struct Face {
    Mesh::Triangle corners;
    std::array<uint32_t, 3> edges;  ///< Each from its corner to the next.
  };

  uint32_t add_vertex(const Vec& place, State if_shown = State::shown) {
    const auto point = patch_.point(place);
    states_.push_back(point ? if_shown : State::hidden);

    result_.vertices.push_back({place, point ? point->position : Vec(), point ? patch_.frame(place).normal : Vec(),
                                point ? point->depth : 0});
    return static_cast<uint32_t>(states_.size() - 1);
  }

  uint32_t add_edge(uint32_t a, uint32_t b, int level) {
    if (states_[a] > states_[b]) std::swap(a, b);
    edges_.push_back({a, b, level, static_cast<float>(need_of(a, b, level))});
    return static_cast<uint32_t>(edges_.size() - 1);
  }

  /// The first end is the more visible.
  double need_of(uint32_t first, uint32_t second, int level) const {
    const Tessellation::Vertex& a = result_.vertices[first];
    const Tessellation::Vertex& b = result_.vertices[second];
    const auto shows_at = [&](double share) { return patch_.point(mix(a.place, b.place, share)).has_value(); };
    if (tolerance_ == infinity)
      return states_[first] == State::shown && states_[second] == State::hidden ? to_cut : 0;
    // Until the rim is simple here, the ends say nothing of what lies between.
    if (largest(abs(b.place - a.place)) > narrowest_strip &&
        patch_.patch.extent_in(a.place, b.place) == Parametric::Extent::tangled)
      return tangled * (1 + length(b.place - a.place));
    if (states_[first] == State::shown && states_[second] == State::hidden) return to_cut;
    if (level >= last_level) return 0;
    if (states_[second] == State::hidden) {
      const bool is_long = largest(abs(b.place - a.place)) > narrowest_strip;
      return is_long && std::ranges::any_of(std::array{0.1, 0.2871, 0.5, 0.7263, 0.9}, shows_at) ? 2 : 0;
    }
    const double scale = min(scale_.at(a.position), scale_.at(b.position));
    const double span = length(b.position - a.position);
    // An edge along the rim is held to the length at which a circle a quarter of the patch's size would stray.
    // It goes first, or the edges beside it would be halved for ever as they close in on it.
    if (states_[first] == State::rim)
      return span > scale * std::sqrt(2 * tolerance_) ? along_rim * span / scale : 0;
    return stray_of(a, b, level, tolerance_ * scale);
  }

  double stray_of(const Tessellation::Vertex& a, const Tessellation::Vertex& b, int level, double allowed) const {
    double offset = 0;
    double height = 0;
    for (const double share : edge_stations) {
      const auto point = patch_.point(mix(a.place, b.place, share));
      if (!point) return level < singular_level ? 1e6 : 0;
      const Vec error = point->position - mix(a.position, b.position, share);
      offset = max(offset, length(error));
      height = max(height, max(abs(dot(error, a.normal)), abs(dot(error, b.normal))));
    }
    if (level == singular_level && offset > 8 * allowed) patch_.require_no_pole(a.place, b.place);
    if (level >= singular_level && offset > allowed && patch_.tears(a.place, b.place, allowed)) return torn;
    const double stray = (level < singular_level ? offset : height) / (allowed_at_stations * allowed);
    // The normal may turn along an edge that is quite straight, as on a helicoid.
    constexpr double most_turn = 0.25;
    const bool is_long = level < singular_level && length(b.position - a.position) > 8 * allowed;
    return max(stray, is_long ? length_squared(a.normal - b.normal) / square(most_turn) : 0);
  }

  /// Returns the new vertex.
  uint32_t split(uint32_t index) {
    const auto [a, b, level, need, halves] = edges_[index];
    if (halves == 0) {
      const Vec from = result_.vertices[a].place;
      const Vec to = result_.vertices[b].place;
      const bool is_cut = need == to_cut;
      const uint32_t middle =
          is_cut ? add_vertex(patch_.rim_between(from, to), State::rim) : add_vertex((from + to) / 2);
      const uint32_t first = add_edge(a, middle, level + 1);
      add_edge(middle, b, level + 1);
      edges_[index].halves = first;
    }
    const Edge& half = edges_[edges_[index].halves];
    return half.a == a ? half.b : half.a;
  }

  /// Nothing if it is fine enough.
  std::optional<std::array<Face, 2>> halves_of(const Face& face) {
    const auto need = [&](uint32_t edge) { return edges_[edge].need; };
    const auto i = static_cast<size_t>(std::ranges::max_element(face.edges, {}, need) - face.edges.begin());
    if (!(need(face.edges[i]) > 1)) return std::nullopt;
    const uint32_t from = face.corners[i];
    const uint32_t to = face.corners[(i + 1) % 3];
    const uint32_t apex = face.corners[(i + 2) % 3];
    const uint32_t middle = split(face.edges[i]);
    const Edge whole = edges_[face.edges[i]];
    int level = 0;
    for (const uint32_t edge : face.edges) level = std::max(level, edges_[edge].level);
    const uint32_t spoke = add_edge(middle, apex, std::max(level, whole.level + 1));
    const uint32_t forwards = whole.a == from ? 1 : 0;
    return {{Face{{from, middle, apex}, {whole.halves + 1 - forwards, spoke, face.edges[(i + 2) % 3]}},
             Face{{middle, to, apex}, {whole.halves + forwards, face.edges[(i + 1) % 3], spoke}}}};
  }

  bool is_kept(const Face& face) const {
    return std::ranges::none_of(face.corners, [&](uint32_t i) { return states_[i] == State::hidden; }) &&
           std::ranges::none_of(face.edges, [&](uint32_t i) { return edges_[i].need == torn; });
  }

  void refine(const Face& face, const std::function<bool(size_t)>& count) {
    if (states_.size() >= counted_ + counted_together)
      goes_on_ = count(states_.size() - std::exchange(counted_, states_.size()));
    if (!goes_on_) return;
    if (const auto parts = halves_of(face)) {
      for (const Face& part : *parts) refine(part, count);
    } else if (is_kept(face)) {
      result_.triangles.push_back(face.corners);
    }
  }

  const ProjectedPatch& patch_;
  const PatchScale& scale_;
  double tolerance_;
  std::vector<Face> faces_;  ///< Those between the knots.
  size_t counted_ = 0;
  bool goes_on_ = true;
  Tessellation result_;
  std::vector<State> states_;  ///< Of the vertices.
  std::vector<Edge> edges_;
};

class LineTracer {
 public:
  LineTracer(const ProjectedPatch& patch, const PatchScale& scale, double tolerance)
      : patch_(patch), scale_(scale), tolerance_(tolerance) {}

  void go(const Vec& from, const Vec& to, int level = 0) {
    const auto a = patch_.point(from);
    const auto b = patch_.point(to);
    if (!a && !b) return;
    if (!a) return go(patch_.rim_between(to, from), to, level + 1);
    if (!b) {
      go(from, patch_.rim_between(from, to), level + 1);
      return lift_pen();
    }
    const double allowed = tolerance_ * scale_.at(a->position);
    const bool strays = std::ranges::any_of(edge_stations, [&](double share) {
      const auto point = patch_.point(mix(from, to, share));
      return !point || length(point->position - mix(a->position, b->position, share)) > allowed;
    });
    constexpr int last_level = 12;
    if (strays && level < last_level) {
      go(from, (from + to) / 2, level + 1);
      return go((from + to) / 2, to, level + 1);
    }
    if (strays) patch_.require_no_pole(from, to);
    if (strays && patch_.tears(from, to, allowed)) return lift_pen();
    if (pieces.back().empty()) pieces.back().push_back(*a);
    pieces.back().push_back(*b);
  }

  std::vector<std::vector<ProjectedPatch::Point>> pieces{1};

 private:
  void lift_pen() {
    if (!pieces.back().empty()) pieces.emplace_back();
  }

  const ProjectedPatch& patch_;
  const PatchScale& scale_;
  double tolerance_;
};

// Whether an edge splits depends on that edge alone, so two strips divide their common border alike. Nothing if it
// needs more than about so many triangles.
std::optional<Tessellation> refined(const ProjectedPatch& patch, const PatchScale& scale, double tolerance,
                                    size_t most) {
  const std::span<const double> up = patch.patch.knots()[1];
  const auto border = [&](size_t strip) { return (up.size() - 1) * strip / strip_count; };
  std::vector<Tessellation> strips(strip_count);
  std::atomic<size_t> all_vertices = 0;
  // So that what will pass the limit is refused soon, and the rest pay nothing for that.
  constexpr size_t vertices_before_estimate = 50'000;
  std::atomic<bool> is_too_many = false;
  const auto count = [&](size_t more) {
    const size_t before = all_vertices.fetch_add(more);
    if (before < vertices_before_estimate && before + more >= vertices_before_estimate &&
        Refiner(patch, scale, tolerance, up).would_pass(static_cast<double>(most)))
      is_too_many = true;
    if (before >= most) is_too_many = true;
    return !is_too_many;
  };
  in_parallel(strip_count, [&](size_t i) {
    if (!is_too_many)
      strips[i] = Refiner(patch, scale, tolerance, up.subspan(border(i), border(i + 1) - border(i) + 1)).run(count);
  });
  if (is_too_many) return std::nullopt;

  Tessellation whole;
  std::map<std::pair<double, double>, uint32_t> on_borders;
  for (size_t i = 0; i < strip_count; ++i) {
    const Tessellation strip = std::move(strips[i]);
    std::vector<uint32_t> numbers;
    for (const Tessellation::Vertex& vertex : strip.vertices) {
      const Vec& place = vertex.place;
      const auto next = static_cast<uint32_t>(whole.vertices.size());
      const bool is_shared = place.y == up[border(i)] || place.y == up[border(i + 1)];
      numbers.push_back(is_shared ? on_borders.try_emplace({place.x, place.y}, next).first->second : next);
      if (numbers.back() == next) whole.vertices.push_back(vertex);
    }
    for (const auto& [a, b, c] : strip.triangles) whole.triangles.push_back({numbers[a], numbers[b], numbers[c]});
  }
  return whole;
}

}  // namespace

Tessellation tessellate(const ProjectedPatch& patch, double tolerance, bool is_rough) {
  const PatchScale scale(patch);
  std::optional<Tessellation> mesh =
      refined(patch, scale, tolerance, is_rough ? most_rough_triangles : max_patch_triangles);
  if (!mesh && is_rough) mesh = refined(patch, scale, infinity, max_patch_triangles);
  if (!mesh) {
    throw InputError(fmt::format("the surface needs over {} triangles; {}", max_patch_triangles,
                                 patch.patch.looks_like_degrees()
                                     ? "formulas take angles in radians, so write a whole turn as [0, tau]; or "
                                       "else raise render.mesh_tolerance"
                                     : "raise render.mesh_tolerance, or narrow its ranges"));
  }
  close_seams(*mesh, patch, [&](const Vec& p) { return tolerance * scale.at(p); });
  return std::move(*mesh);
}

std::vector<std::vector<ProjectedPatch::Point>> trace_line(const ProjectedPatch& patch, const PatchScale& scale,
                                                           int direction, double share, double tolerance) {
  LineTracer tracer(patch, scale, tolerance);
  const std::vector<double>& knots = patch.patch.knots().at(direction);
  const auto place = [&](size_t i) { return direction == 0 ? Vec{knots[i], share, 0} : Vec{share, knots[i], 0}; };
  for (size_t i = 1; i < knots.size(); ++i) tracer.go(place(i - 1), place(i));
  return std::move(tracer.pieces);
}

}  // namespace beltrace
