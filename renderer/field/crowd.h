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
/// distances from its centre; a last distance bounds all the rest. Every lane follows its own list.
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

  /// A point's way down its cell's list.
  template <class T>
  struct Search {
    Vec3<T> point;  ///< Moved into the grid.
    T off_centre;
    decltype(to_index(std::declval<T>())) entry;  ///< The cell's number, until enter().
    T best;                                       ///< Of the members before `entry`.
    T rest;                                       ///< A bound for all the others.
  };

  template <class T>
  Search<T> begin(const Vec3<T>& point) const {
    const Vec3<T> p = into_grid(point);
    const Vec3<T> in_cells = (p - low_.as<T>()) * T(1 / cell_);
    const Vec3<T> cell{floor(in_cells.x), floor(in_cells.y), floor(in_cells.z)};
    const T off_centre = length(in_cells - cell - splat(T(0.5))) * cell_;
    const auto number = to_index(dot(strides_, cell));
    return {p, off_centre, number, T(infinity), gather(nearest_.data(), number) - off_centre};
  }

  /// Goes from the cell to its list. Most searches are settled without, and that spares the cache.
  template <class T>
  void enter(Search<T>& s) const {
    s.entry = gather(first_entry_.data(), s.entry);
  }

  /// Away from the surface a bound will do, if it is not much short.
  template <class T>
  MaskOf<T> is_open(const Search<T>& s) const {
    return s.rest < min(min(s.best * 0.6, s.best), T(settled_));
  }

  /// Measures the next member in the open lanes, and returns it with its distance.
  template <class Kind, class T>
  auto advance(const Kind& kind, Search<T>& s, const MaskOf<T>& open) const {
    const auto member = to_index(gather(entries_.data(), s.entry));
    const auto [local, sizes] = localize(s.point, member);
    const T distance = kind.distance(local, sizes);
    s.best = select(open, min(distance, s.best), s.best);
    s.rest = select(open, gather(entries_.data() + 1, s.entry) - s.off_centre, s.rest);
    s.entry = select(open, s.entry + decltype(s.entry)(2U), s.entry);
    return std::pair{member, distance};
  }

  /// The distance from a point, given that from where it is moved into the grid.
  template <class T>
  T from_outside(const Vec3<T>& point, const T& inside_grid) const {
    const T outside = length_squared(point - into_grid(point));
    return select(outside > T(0.0), sqrt(outside + square(inside_grid)), inside_grid);
  }

  template <class T>
  struct Found {
    T distance;  ///< Signed, exact near the surface, and never too great.
    decltype(to_index(std::declval<T>())) member;
    T rival;  ///< Near the surface, no other member is nearer than this.
  };

  template <class Kind, class T>
  Found<T> nearest(const Kind& kind, const Vec3<T>& point) const {
    Search<T> s = begin(point);
    enter(s);
    decltype(s.entry) winner(0U);
    T second(infinity);
    for (auto open = is_open(s); any(open); open = is_open(s)) {
      const T before = s.best;
      const auto [member, distance] = advance(kind, s, open);
      second = select(open, min(max(distance, before), second), second);
      winner = select(s.best < before, member, winner);
    }
    return {from_outside(point, min(s.best, s.rest)), winner, min(second, s.rest)};
  }

 private:
  class Builder;

  template <class T>
  Vec3<T> into_grid(const Vec3<T>& point) const {
    return min(max(point, low_.as<T>()), high_.as<T>());
  }

  Shape shape_;
  std::vector<Record> records_;  ///< A member's three rows with their offsets, then its sizes.
  Vec low_, high_, strides_;
  double cell_ = 0;
  double settled_ = 0;  ///< A bound this great is good enough. Every list ends in one.
  std::vector<uint32_t> first_entry_;
  std::vector<float> nearest_;  ///< For each cell, the distance of its first member.
  std::vector<float> entries_;  ///< Pairs: a member, and the distance of the one after it.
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
