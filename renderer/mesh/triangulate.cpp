#include "mesh/triangulate.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltrace/error.h"

namespace beltrace {
namespace {

constexpr size_t most_tests = 1'000'000'000;

/// Cuts off one corner after another, each with no other corner inside it.
class EarClipper {
 public:
  explicit EarClipper(std::span<const Vec> polygon) : left_(static_cast<uint32_t>(polygon.size())) {
    Vec area;
    for (size_t i = 2; i < polygon.size(); ++i) area += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    const auto plane = Basis<double>::around(length(area) > 0 ? normalize(area) : z_axis);
    flat_ = 1e-12 * length(area);
    for (uint32_t i = 0; i < left_; ++i) {
      const Vec p = plane.to_local(polygon[i] - polygon[0]);
      corners_.push_back({{p.x, p.y}, (i + left_ - 1) % left_, (i + 1) % left_});
    }
    for (uint32_t i = 0; i < left_; ++i) {
      if (!is_convex(i)) dents_.push_back(i);
    }
  }

  void clip(std::vector<Mesh::Triangle>& triangles) {
    // A polygon that crosses itself runs out of ears, and then any corner has to do.
    for (uint32_t i = 1, misses = 0; left_ > 2; i = corners_[i].next) {
      if (misses++ < left_ && !is_ear(i)) continue;
      Corner& corner = corners_[i];
      triangles.push_back({corner.previous, i, corner.next});
      corners_[corner.previous].next = corner.next;
      corners_[corner.next].previous = corner.previous;
      corner.clipped = true;
      misses = 0;
      --left_;
    }
  }

 private:
  struct Corner {
    Vec2<double> at;
    uint32_t previous, next;
    bool clipped = false;
  };

  /// Twice the signed area.
  double turn(uint32_t a, uint32_t b, uint32_t c) const {
    const auto [x, y] = corners_[a].at;
    return (corners_[b].at.x - x) * (corners_[c].at.y - y) - (corners_[b].at.y - y) * (corners_[c].at.x - x);
  }
  bool is_convex(uint32_t i) const { return turn(corners_[i].previous, i, corners_[i].next) > flat_; }

  bool is_ear(uint32_t b) {
    if ((tests_ += dents_.size() + 1) > most_tests)
      throw InputError(fmt::format("a concave face with {} corners is too intricate", corners_.size()));
    const uint32_t a = corners_[b].previous;
    const uint32_t c = corners_[b].next;
    const auto coincide = [&](uint32_t i, uint32_t j) { return corners_[i].at == corners_[j].at; };
    if (coincide(a, b) || coincide(b, c) || coincide(c, a)) return true;
    return is_convex(b) && std::ranges::none_of(dents_, [&](uint32_t p) {
             return turn(a, b, p) >= -flat_ && turn(b, c, p) >= -flat_ && turn(c, a, p) >= -flat_ &&
                    !corners_[p].clipped && !coincide(p, a) && !coincide(p, b) && !coincide(p, c);
           });
  }

  std::vector<Corner> corners_;
  std::vector<uint32_t> dents_;  ///< If any corner is inside a triangle of others, one of these is.
  uint32_t left_;
  double flat_ = 0;
  size_t tests_ = 0;
};

}  // namespace

void triangulate(std::span<const Vec> polygon, std::vector<Mesh::Triangle>& triangles) {
  if (polygon.size() == 3) triangles.push_back({0, 1, 2});
  if (polygon.size() > 3) EarClipper(polygon).clip(triangles);
}

}  // namespace beltrace
