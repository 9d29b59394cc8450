#pragma once

#include <memory>
#include <optional>

#include "field/formula/expression.h"
#include "field/formula/tape.h"

namespace beltrace {

/// Moves points by a formula h, along a fixed direction or away from the origin. It is defined by its inverse, p -
/// h(p) · direction, so h is read where a point ends up. That matters only if h varies along the direction.
class Displace {
 public:
  /// With no `direction`, it is radial. Throws InputError if h has no bound near the solid.
  Displace(Expression height, const std::optional<Vec>& direction, const Bounds& solid);

  Vec forward(const Vec& p) const;

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    const T h = clamp(tapes_->height(p), -amplitude_, amplitude_);
    if (direction_) return p - along(*direction_, h);
    // Near the origin the move fades out, or it would tear.
    return p - p * (h / max(length(p), T(core_radius())));
  }

  /// 1 + |∇h|, and ½ more for the turning of a radial direction. Infinite if the slope of h has no bound.
  double lipschitz(const Bounds& region) const;
  Bounds image(const Bounds& solid) const;

 private:
  struct Tapes {
    Tape height;
    std::array<Tape, 3> gradient;
    bool jumps = false;
  };

  double core_radius() const { return 2 * amplitude_ + 1e-12; }

  std::shared_ptr<const Tapes> tapes_;
  std::optional<Vec> direction_;
  double amplitude_ = 0;
};

}  // namespace beltrace
