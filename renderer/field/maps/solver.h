#pragma once

#include "field/maps/mapping.h"

namespace beltrace {

/// Finds the point that a mapping takes to a given one, by Newton's method from the nearest of many samples.
class Solver {
 public:
  /// A solution in the `region` comes before any other, and with `is_confined` no other will do.
  Solver(Mapping mapping, const Bounds& region, bool is_confined);

  /// NaN if it finds none.
  Vec operator()(const Vec& image) const;

 private:
  std::optional<Vec> from(Vec guess, const Vec& image) const;
  bool is_in_region(const Vec& p) const;

  Mapping mapping_;
  Bounds region_;
  bool is_confined_;
  std::vector<Vec> samples_, images_;
  double scale_ = 0;  ///< Of the images.
};

}  // namespace beltrace
