#pragma once

#include "field/deformations/pace.h"

namespace beltrace {

/// σ, the integral along a chord of the shells' bound on its undeformed image's speed. Within the shells
/// |σ| + lead_in = |τ| + rate · τ²/2; inside them σ = τ; and outside them |σ| = |τ| + surplus.
template <class T>
struct PacedLength {
  T lead_in, surplus;

  /// For a chord that passes the origin at the root of `miss2`.
  static PacedLength of(const Pace& pace, const T& miss2) {
    const T inner2 = max(square(pace.inner_radius) - miss2, T(0.0));
    const T outer2 = max(square(pace.outer_radius) - miss2, T(0.0));
    return {inner2 * (pace.rate / 2), (outer2 - inner2) * (pace.rate / 2)};
  }

  T sigma_at(const Pace& pace, const T& tau) const {
    return tau + sign(tau) * clamp(tau * (tau * (pace.rate / 2)) - lead_in, T(0.0), surplus);
  }

  T tau_at(const Pace& pace, const T& sigma) const {
    if (pace.rate == 0) return sigma;
    const T q = abs(sigma) + lead_in;
    const T in_shells = (q + q) / (1.0 + sqrt(1.0 + q * (2 * pace.rate)));
    return sign(sigma) * max(min(abs(sigma), in_shells), abs(sigma) - surplus);
  }
};

}  // namespace beltrace
