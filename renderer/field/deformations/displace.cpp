#include "field/deformations/displace.h"

#include <algorithm>

namespace beltrace {
namespace {

double greatest_magnitude(const Tape& tape, const Bounds& region) {
  const auto [low, high] = tape.range(region);
  return max(abs(low), abs(high));
}

}  // namespace

Displace::Displace(Expression height, const std::optional<Vec>& direction, const Bounds& solid)
    : direction_(direction) {
  Graph& graph = height.graph;
  Tapes tapes{Tape(graph, height.value), {}};
  tapes.jumps = std::ranges::any_of(graph.terms(), [](const Graph::Term& term) {
    return term.op == Op::floor || term.op == Op::sign || term.op == Op::atan2;
  });
  const auto gradient = graph.gradient(height.value);
  for (size_t axis = 0; axis < 3; ++axis) tapes.gradient[axis] = Tape(graph, gradient[axis]);
  tapes_ = std::make_shared<const Tapes>(std::move(tapes));

  // Look for an amplitude that bounds h everywhere that a move of that amplitude can reach.
  for (int round = 0; round < 40 && std::isfinite(amplitude_); ++round) {
    const double needed = greatest_magnitude(tapes_->height, image(solid));
    if (needed <= amplitude_) return;
    amplitude_ = needed * 1.02;
  }
  throw InputError("this displacement has no bound near the solid; remove its pole, or limit it with clamp()");
}

Vec Displace::forward(const Vec& p) const {
  if (!direction_ && length(p) == 0) return p;
  // The inverse keeps each line along the direction, so this is a search along one.
  const Vec line = direction_.value_or(normalize(p));
  double before = direction_ ? -amplitude_ : max(-amplitude_, -length(p));
  double after = amplitude_;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = (before + after) / 2;
    (dot(inverse(p + line * middle) - p, line) < 0 ? before : after) = middle;
  }
  return p + line * ((before + after) / 2);
}

double Displace::lipschitz(const Bounds& region) const {
  if (tapes_->jumps) return infinity;
  Vec slope;
  for (int axis = 0; axis < 3; ++axis) slope[axis] = greatest_magnitude(tapes_->gradient[axis], region);
  return (direction_ ? 1 : 1.5) + length(slope);
}

Bounds Displace::image(const Bounds& solid) const {
  const Vec margin = (direction_ ? abs(*direction_) : splat(1.0)) * amplitude_;
  return {solid.low - margin, solid.high + margin, {solid.ball.centre, solid.ball.radius + amplitude_}};
}

}  // namespace beltrace
