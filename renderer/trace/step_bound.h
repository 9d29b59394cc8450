#pragma once

#include "field/deformations/speed_bound.h"
#include "trace/error_budget.h"

namespace beltrace {

/// Turns lengths in the undeformed space into lengths along one chord, by a SpeedBound. A twist's `axial` is left
/// to the caller.
template <class T>
class StepBound {
 public:
  StepBound() = default;
  /// For a chord that passes the origin at the root of `miss2`.
  StepBound(const SpeedBound& speed_bound, const T& miss2) : miss2_(miss2), steepening_(speed_bound.rate) {
    if (!speed_bound.eased) return;
    // With x from -1 to 1 across the shells, the bound is 1 + rate · (1 - x²) · |τ|. Its slope is at most
    // rate · (1 - x² + c|x|), where c = 4τ² / (r · gap) is greatest at the outer radius.
    const T c = max(square(speed_bound.outer_radius) - miss2, T(0.0)) *
                (2 / (speed_bound.outer_radius * half_gap(speed_bound)));
    steepening_ = max(c, 1.0 + c * 0.5) * speed_bound.rate;
  }

  struct Strides {
    T clear;       ///< Within this of τ, the image stays within `room`;
    T with_slack;  ///< and within this, it stays within `room` + `slack`.
  };

  /// What does not depend on the field.
  struct Place {
    T speed;   ///< The bound at τ.
    T beyond;  ///< How far τ is outside the shells.
  };

  Place place(const SpeedBound& speed_bound, const T& tau) const {
    if (speed_bound.rate == 0) return {};
    const T x = across(speed_bound, tau);
    return {1.0 + abs(tau) * max(speed_bound.rate - x * x * (speed_bound.eased ? speed_bound.rate : 0), T(0.0)),
            beyond_shells(speed_bound, x)};
  }

  /// A speed of at most v + a·h, at h from τ, covers no more than `span` while h ≤ span / √(v² + a · span).
  Strides strides(const SpeedBound& speed_bound, const Place& place, const T& room, double slack) const {
    const T span = room + slack;
    if (speed_bound.rate == 0) return {room, span};
    const T per_speed = reciprocal_root_at_most(square(place.speed) + steepening_ * span);
    const T unturned = min(span, place.beyond);
    return {max(room * per_speed, unturned - slack), max(span * per_speed, unturned)};
  }
  Strides strides(const SpeedBound& speed_bound, const T& tau, const T& room, double slack) const {
    return strides(speed_bound, place(speed_bound, tau), room, slack);
  }

  /// How far on from τ a convex function of the image, of slope at most 1, stays above its value there, if it
  /// starts to rise at `rise` > 0. At least, that is, for `limit`, past which nothing is said.
  T while_above(const SpeedBound& speed_bound, const T& tau, const T& rise, const T& limit) const {
    if (speed_bound.rate == 0) return limit;
    // It is above its tangent less ½ · acceleration · h², which is back at the start where h = 2 · rise / that.
    const auto reach = [&](const T& farthest) {
      const T tau2 = square(farthest);
      return min(
          rise * 1.8 /
              (tau2 / sqrt(tau2 + miss2_ + budget::tiny_length) * speed_bound.centripetal + 2 * speed_bound.rate),
          limit);
    };
    const T in_shells = reach(abs(tau) + reach(abs(tau)));
    const T beyond = beyond_shells(speed_bound, across(speed_bound, tau));
    return min(max(speed_bound.eased ? in_shells : min(in_shells, -beyond), beyond), limit);
  }

 private:
  static double half_gap(const SpeedBound& speed_bound) {
    return (speed_bound.outer_radius - speed_bound.inner_radius) / 2;
  }

  /// From -1 at the inner radius to 1 at the outer.
  T across(const SpeedBound& speed_bound, const T& tau) const {
    return sqrt(miss2_ + tau * tau) * (1 / half_gap(speed_bound)) -
           (speed_bound.inner_radius / half_gap(speed_bound) + 1);
  }
  /// The distance to the nearer radius, which is negative between the two.
  static T beyond_shells(const SpeedBound& speed_bound, const T& x) {
    return abs(x) * half_gap(speed_bound) - half_gap(speed_bound);
  }

  T miss2_;
  T steepening_;  ///< A bound on the slope of the bound on the speed.
};

}  // namespace beltrace
