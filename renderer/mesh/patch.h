// A parametric surface in three or four dimensions. A place on it is (s, t, 0), in shares of the ranges of u and v.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "mesh/knots.h"
#include "mesh/parametric.h"
#include "motion/view4.h"

namespace beltrace {

class Patch {
 public:
  /// The formulas are for x, y, z and w, with u and v as their first two variables. Throws InputError if it is
  /// defined nowhere. Any method throws it at a place where the surface is not finite.
  Patch(const std::array<Expression, 4>& formulas, const Interval& u, const Interval& v);

  /// Nothing where a formula is undefined, as under the root of a negative number.
  std::optional<Quaternion> point(const Vec& place) const;
  /// Whether it is defined there, and not only just.
  bool is_within(const Vec& place) const { return formulas_.is_within(parameters(place)); }
  /// Over the cell that has these two corners.
  Parametric::Extent extent_in(const Vec& a, const Vec& b) const { return formulas_.extent_in(box_of(a, b)); }
  /// Throws InputError if it goes on for ever as the place is approached along this step.
  void require_no_pole(const Vec& place, const Vec& step) const;
  /// By s and by t.
  std::array<Quaternion, 2> derivatives(const Vec& place) const;
  /// "u = 1, v = 2", for messages.
  std::string describe(const Vec& place) const;
  /// Whether a range is so wide that it may well be in degrees.
  bool looks_like_degrees() const { return max(abs(ranges_[0].width()), abs(ranges_[1].width())) >= 90; }

  /// Close enough that no tall feature hides between them, however narrow.
  const Knots& knots() const { return knots_; }
  /// How far it goes from the origin, and from its own middle, by samples.
  double reach() const { return reach_; }
  double radius() const { return radius_; }

 private:
  Vec parameters(const Vec& place) const;
  PatchSamples samples() const;
  void measure(const PatchSamples& samples);
  Vec3<Interval> box_of(const Vec& a, const Vec& b) const;
  [[noreturn]] void refuse_pole(const Vec& place) const;

  Parametric formulas_;
  std::array<Interval, 2> ranges_;
  Knots knots_ = even_knots();
  double reach_ = 0;
  double radius_ = 0;
  double too_far_ = 1e12;
};

/// A patch as it is seen in three dimensions.
struct ProjectedPatch {
  struct Point {
    Vec position;
    double depth;
  };

  /// Nothing where it is undefined, or cut off.
  std::optional<Point> point(const Vec& place) const;
  /// At a pole, a pinch or a rim, the tangent and the normal are those of a place just beside it.
  SurfacePoint frame(const Vec& place) const;
  /// The last place that shows, on the way from one that does to one that does not.
  Vec rim_between(Vec shown, Vec hidden) const;
  /// Throws InputError if it goes on for ever somewhere between two places that are close together.
  void require_no_pole(Vec from, Vec to) const;
  /// Whether it jumps by more than `gap` on the way between two places.
  bool tears(Vec from, Vec to, double gap) const;

  const Patch& patch;
  View4 view;
};

/// What a patch's tolerance is a share of.
class PatchScale {
 public:
  explicit PatchScale(const ProjectedPatch& patch);

  /// The radius; but less near the bulk of a surface that perspective has thrown a little of far out.
  double at(const Vec& position) const { return clamp(length(position - middle_), bulk_, radius_); }

 private:
  Vec middle_;
  double bulk_ = 0;
  double radius_ = 0;
};

}  // namespace beltrace
