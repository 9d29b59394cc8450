// Culling for large unions, inside any deformation.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "field/shape.h"
#include "simd/record.h"

namespace beltrace {

/// A union of many solids of one shape. Each cell of a grid lists the members near it, nearest first, with their
/// distances from its centre; a last entry bounds all the rest. Every lane follows its own list.
class Crowd {
 public:
  struct Member {
    Transform to_local;  ///< Stretches nothing.
    Sizes<double> sizes;
  };

  Crowd(const Shape& shape, const std::vector<Member>& members);

  const Shape& shape() const { return shape_; }

  /// The point in the members' frames, and their sizes.
  template <class T, class Index>
  auto localize(const Vec3<T>& p, const Index& member) const {
    const auto r = fetch(records_.data(), member);
    const auto row = [&](size_t i) { return p.x * r[i] + p.y * r[i + 1] + p.z * r[i + 2] + r[i + 3]; };
    return std::pair{Vec3<T>{row(0), row(4), row(8)}, std::array{r[12], r[13], r[14], r[15]}};
  }

  /// A signed distance that is exact near the surface and never too great, and the member that it is to.
  template <class Kind, class T>
  auto nearest(const Kind& kind, const Vec3<T>& point) const {
    const Vec3<T> p = min(max(point, low_.as<T>()), high_.as<T>());
    const Vec3<T> in_cells = (p - low_.as<T>()) * T(1 / cell_);
    const Vec3<T> cell{floor(in_cells.x), floor(in_cells.y), floor(in_cells.z)};
    const T off_centre = length(in_cells - cell - splat(T(0.5))) * cell_;

    using Index = decltype(to_index(cell.x));
    Index entry = gather(first_entry_.data(), to_index(dot(strides_, cell)));
    Index winner(0U);
    T best(infinity);
    T rest = gather(distances_.data(), entry) - off_centre;
    // Away from the surface a bound will do, if it is not much short.
    const auto unsettled = [&] { return rest < min(min(best * 0.6, best), T(settled_)); };
    for (auto open = unsettled(); any(open); open = unsettled()) {
      const Index member = gather(members_.data(), entry);
      const auto [local, sizes] = localize(p, member);
      const T distance = kind.distance(local, sizes);
      const auto better = open && distance < best;
      best = select(better, distance, best);
      winner = select(better, member, winner);
      entry = select(open, entry + Index(1U), entry);
      rest = gather(distances_.data(), entry) - off_centre;
    }
    const T inside_grid = min(best, rest);
    const T outside = length_squared(point - p);
    return std::pair{select(outside > T(0.0), sqrt(outside + square(inside_grid)), inside_grid), winner};
  }

 private:
  class Builder;

  Shape shape_;
  std::vector<Record> records_;  ///< A member's three rows with their offsets, then its sizes.
  Vec low_, high_, strides_;
  double cell_ = 0;
  double settled_ = 0;  ///< A bound this great is good enough. Every list's last entry gives one.
  std::vector<uint32_t> first_entry_;
  std::vector<float> distances_;
  std::vector<uint32_t> members_;
};

/// Keeps the last few crowds, because a union seldom changes while its deformation does. Safe across threads.
class CrowdCache {
 public:
  std::shared_ptr<const Crowd> get(const Shape& shape, const std::vector<Crowd::Member>& members);

 private:
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<const Crowd>> crowds_;
};

}  // namespace beltrace
