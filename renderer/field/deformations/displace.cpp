#include "field/deformations/displace.h"

#include <algorithm>

#include "field/formula/greatest.h"
#include "field/formula/rescale.h"

namespace beltrace {
namespace {

using Box3 = Vec3<Interval>;

/// The first amplitude found for which `needed(amplitude)` is no greater, or infinity.
double settle(const std::function<double(double)>& needed, int rounds, double farthest) {
  double amplitude = 0;
  for (int round = 0; round < rounds && amplitude < farthest; ++round) {
    const double next = needed(amplitude);
    if (next <= amplitude) return amplitude;
    amplitude = next * 1.05;
  }
  return infinity;
}

/// The points moved by `distance` along the direction, or away from the origin but not through it.
Box3 shifted(const Box3& p, const std::optional<Vec>& direction, double distance) {
  if (direction) return p + (*direction * distance).as<Interval>();
  const Interval r = length(p);
  Box3 result;
  for (int axis = 0; axis < 3; ++axis)
    result[axis] = clamp(p[axis] / r, -1.0, 1.0) * max(r + distance, Interval(1e-9 * r.high));
  return result;
}

}  // namespace

Displace::Displace(Expression height, const std::optional<Vec>& direction, const Bounds& solid)
    : direction_(direction) {
  Graph& graph = height.graph;
  const Tape exact(graph, height.value);
  amplitude_ = find_amplitude(exact, solid);
  const bool is_unsure = std::ranges::any_of(graph.terms(), [](const Graph::Term& term) {
    return term.op == Op::floor || term.op == Op::sign || term.op == Op::atan2 || operand_count(term.op) == 3;
  });
  const auto gradient = graph.gradient(height.value);
  Graph::Id rise = graph.constant(0);
  for (int axis = 0; axis < 3; ++axis) {
    const Graph::Id share =
        direction ? graph.constant((*direction)[axis])
                  : graph.divide(graph.coordinate(axis), graph.apply(Op::sqrt, graph.radius_squared()));
    rise = graph.apply(Op::add, rise, graph.apply(Op::multiply, gradient[axis], share));
  }
  const Graph::Id slope_squared = graph.length_squared(gradient);
  const Bounds region = image(solid);
  const Graph::Id for_floats = Rescaler(graph, region.padded(region.reach() / 2)).value_of(height.value);
  tapes_ = std::make_shared<const Tapes>(
      Tapes{Tape(graph, for_floats), exact, Tape(graph, slope_squared), Tape(graph, rise), is_unsure});
}

double Displace::find_amplitude(const Tape& height, const Bounds& solid) const {
  const double size = solid.tightest_ball().radius;
  const auto anywhere_within = [&](double distance) {
    return greatest([&](const Box3& p) { return abs(height(p)); }, moved(solid, distance)).bound;
  };
  const double on_the_solid = anywhere_within(0);
  if (!(on_the_solid < infinity))
    throw InputError("this displacement has a pole at the solid; remove it, or limit the formula with clamp()");
  const double bounded =
      settle([&](double distance) { return distance == 0 ? on_the_solid : anywhere_within(distance); }, 6,
             4 * (on_the_solid + size));
  if (bounded < infinity) return bounded;

  // h grows with the distance. It is enough that no point, moved that far either way, is sent on farther still.
  const auto sent_on = [&](double distance) {
    const auto beyond = [&](const Box3& p) {
      return max(height(shifted(p, direction_, distance)), -height(shifted(p, direction_, -distance)));
    };
    return greatest(beyond, solid).bound;
  };
  const double outrun = settle(sent_on, 100, 1e3 * (on_the_solid + size));
  if (outrun < infinity) return outrun;
  throw InputError(
      "this displacement folds space: it is read where a point ends up, and it grows faster than the point moves; "
      "lower it, or limit it with clamp()");
}

Displace Displace::for_blend(const Bounds& solid) const {
  Displace wider = *this;
  wider.in_blend_ = true;
  try {
    wider.amplitude_ = max(amplitude_, find_amplitude(tapes_->exact, solid));
  } catch (const InputError&) {  // Only the solid itself has to be clear of poles and folds.
  }
  return wider;
}

Vec Displace::forward(const Vec& p) const {
  if (!direction_ && length(p) == 0) return p;
  // The inverse keeps each line along the direction, so this is a search along one.
  const Vec line = direction_.value_or(normalize(p));
  const auto excess = [&](double distance) { return dot(inverse(p + line * distance) - p, line); };
  double last = direction_ ? -amplitude_ : max(-amplitude_, -length(p));
  double other = amplitude_;
  double at_last = min(excess(last), 0);
  double at_other = max(excess(other), 0);
  // False position, in which an end that stays has its value halved.
  for (int step = 0; step < 60 && abs(at_last) > 1e-13 * amplitude_; ++step) {
    const double next = mix(last, other, at_last / (at_last - at_other));
    const double at_next = excess(next);
    const bool crossed = (at_next < 0) != (at_last < 0);
    other = crossed ? last : other;
    at_other = crossed ? at_last : at_other / 2;
    last = next;
    at_last = at_next;
  }
  return p + line * last;
}

bool Displace::folds(const Bounds& solid) const {
  for (int i = 1; i <= 256; ++i) {
    if (tapes_->rise(solid.scattered(i)) >= 1) return true;
  }
  return false;
}

double Displace::lipschitz(const Bounds& region) const {
  if (tapes_->is_unsure || (in_blend_ && !direction_)) return infinity;
  const auto [slope_squared, proved] = greatest([&](const Box3& p) { return tapes_->slope_squared(p); }, region);
  return proved ? (direction_ ? 1 : 1.5) + std::sqrt(max(slope_squared, 0)) : infinity;
}

Bounds Displace::image(const Bounds& solid) const { return moved(solid, amplitude_); }

Bounds Displace::moved(const Bounds& solid, double distance) const {
  const Vec margin = (direction_ ? abs(*direction_) : splat(1.0)) * distance;
  return {solid.low - margin, solid.high + margin, {solid.ball.centre, solid.ball.radius + distance}};
}

}  // namespace beltrace
