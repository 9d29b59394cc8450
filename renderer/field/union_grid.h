// Culling for large unions, inside any deformation.
#pragma once

#include <vector>

#include "field/shape.h"
#include "simd/record.h"

namespace beltrace {

/// A union of many solids of one shape. Each cell of a grid lists the members near it, nearest first, with their
/// distances from its centre; a last distance bounds all the rest. Every lane follows its own list.
class UnionGrid {
 public:
  struct Member {
    Transform to_local;  ///< Stretches nothing.
    Sizes<double> sizes;
  };

  /// A member is only its place and its sizes, so the shape must have no other parameters.
  template <class Kind>
  static constexpr bool takes = std::is_empty_v<Kind> && !AnswersBatches<Kind>;

  UnionGrid(const Shape& shape, const std::vector<Member>& members);

  const Shape& shape() const { return shape_; }

  /// A member's three rows with their offsets, then its sizes.
  const Record* records() const { return records_.data(); }

  /// The point in the frames of the members with these records, and their sizes.
  template <class T, class Fetched>
  static auto localize(const Vec3<T>& p, const Fetched& r) {
    const auto row = [&](size_t i) { return p.x * r[i] + p.y * r[i + 1] + p.z * r[i + 2] + r[i + 3]; };
    return std::pair{Vec3<T>{row(0), row(4), row(8)}, std::array{r[12], r[13], r[14], r[15]}};
  }

  /// A point in the grid.
  template <class T>
  struct Place {
    Vec3<T> point;  ///< Moved into the grid.
    T off_centre;
    decltype(to_index(std::declval<T>())) cell;
  };

  template <class T>
  Place<T> place(const Vec3<T>& point) const {
    const Vec3<T> p = into_grid(point);
    const Vec3<T> in_cells = (p - low_.as<T>()) * T(1 / cell_);
    const Vec3<T> cell{floor(in_cells.x), floor(in_cells.y), floor(in_cells.z)};
    return {p, length(in_cells - cell - splat(T(0.5))) * cell_, to_index(dot(strides_, cell))};
  }

  struct Entry {
    uint32_t member;
    float next;  ///< How far the member after it is from the cell's centre.
  };

  /// For each cell, how far its first member is. That settles most searches, and is kept apart to spare the cache.
  const float* first_distances() const { return nearest_.data(); }
  const uint32_t* first_entries() const { return first_entry_.data(); }
  const Entry* entries() const { return entries_.data(); }

  /// Given the least distance so far, and a bound for the rest. Away from the surface a bound will do, if it is not
  /// much short.
  template <class T>
  MaskOf<T> is_open(const T& best, const T& rest) const {
    return rest < min(min(best * 0.6, best), T(settled_));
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
    T second_nearest;  ///< Near the surface, no other member is nearer than this.
  };

  template <class Kind, class T>
  Found<T> nearest(const Kind& kind, const Vec3<T>& point) const {
    const auto [p, off_centre, cell] = place(point);
    using Index = std::remove_const_t<decltype(cell)>;
    Index entry = gather(first_entries(), cell), winner(0U);
    T best(infinity), second(infinity), rest = gather(first_distances(), cell) - off_centre;
    for (auto open = is_open(best, rest); any(open); open = is_open(best, rest)) {
      const Index member = gather(&entries()->member, entry + entry);  // An entry is two words.
      const auto [local, sizes] = localize(p, fetch(records(), member));
      const T distance = select(open, kind.distance(local, sizes), T(infinity));
      second = min(max(distance, best), second);
      winner = select(distance < best, member, winner);
      best = min(distance, best);
      rest = select(open, gather(&entries()->next, entry + entry) - off_centre, rest);
      entry = select(open, entry + Index(1U), entry);
    }
    return {from_outside(point, min(best, rest)), winner, min(second, rest)};
  }

 private:
  class Builder;

  template <class T>
  Vec3<T> into_grid(const Vec3<T>& point) const {
    return min(max(point, low_.as<T>()), high_.as<T>());
  }

  Shape shape_;
  std::vector<Record> records_;
  Vec low_, high_, strides_;
  double cell_ = 0;
  double settled_ = 0;  ///< A bound this great is good enough. Every list ends in one.
  std::vector<uint32_t> first_entry_;
  std::vector<float> nearest_;
  std::vector<Entry> entries_;
};

}  // namespace beltrace
