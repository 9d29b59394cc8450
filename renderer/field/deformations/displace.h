#pragma once

#include <memory>
#include <optional>

#include "field/formula/expression.h"
#include "field/formula/tape.h"

namespace beltrace {

/// Moves points by a formula h, along a fixed direction or away from the origin. It is defined by its inverse,
/// p - h(p) · direction, so h is read where a point ends up. That matters only if h varies along the direction.
class Displace {
 public:
  /// With no `direction`, it is radial. Throws InputError if h has a pole near the solid, or leaves part of it
  /// nowhere to go.
  Displace(Expression height, const std::optional<Vec>& direction, const Bounds& solid);

  /// Where space is folded, a point has several images, and this is one of them.
  Vec forward(const Vec& p) const;
  /// Whether samples show h to rise as fast as the distance along the direction, somewhere in the solid.
  bool folds(const Bounds& solid) const;

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const T h = clamp(tapes_->height(p), -amplitude_, amplitude_);
    if (direction_) return p - along(*direction_, h);
    // What is nearer to the origin than h is what the origin has swollen into.
    return p * max(1.0 - h / (length(p) + 1e-20), T(1e-4));
  }

  /// 1 + |∇h|, and ½ more for the turning of a radial direction. Infinite if the slope of h has no bound.
  double lipschitz(const Bounds& region) const;
  Bounds image(const Bounds& solid) const;

  /// A radial direction turns ever faster towards the origin: up to halfway there from `p`, the inverse stretches
  /// by at most 1 + |∇h| + 2 · amplitude / |p|. So a step is held to that half, and shortened in proportion.
  template <class T>
  T detour(const Vec3<T>& p) const {
    return direction_ ? T(infinity) : length(p) * 0.5;
  }
  template <class T>
  T caution(const Vec3<T>& p) const {
    return direction_ ? T(1.0) : min(1.5 / (1.0 + 2 * amplitude_ / (length(p) + 1e-20)), T(1.0));
  }
  /// A blend needs the field as it is, which leaves no room for caution: a radial one then has no bound.
  Displace for_blend(const Bounds& solid) const;

 private:
  struct Tapes {
    Tape height;  ///< Fit for floats.
    Tape exact;   ///< The rest are for doubles.
    Tape slope_squared;
    Tape rise;               ///< Along the direction.
    bool is_unsure = false;  ///< It may jump, or its slope is only an estimate.
  };

  double find_amplitude(const Tape& height, const Bounds& solid) const;
  Bounds moved(const Bounds& solid, double distance) const;

  std::shared_ptr<const Tapes> tapes_;
  std::optional<Vec> direction_;
  bool in_blend_ = false;
  double amplitude_ = 0;  ///< No point of the solid moves farther.
};

}  // namespace beltrace
