#include "field/deformations/flow.h"

#include <fmt/format.h>

#include "field/maps/continuity.h"
#include "field/maps/tabulate.h"

namespace beltrace {
namespace {

constexpr int most_flow_steps = 1000;

using Velocity = std::function<VectorFormula(double)>;

/// With the velocities at its start, middle and end.
VectorFormula runge_kutta_step(std::span<const VectorFormula, 3> v, double h) {
  std::vector<Graph::Id> domain;
  VectorFormula step([&](const Vec3<Symbolic>& p) {
    Graph& graph = *p.x.graph;
    const Vec3<Symbolic> k1 = v[0].at(p, graph, &domain);
    const Vec3<Symbolic> k2 = v[1].at(p + k1 * (h / 2), graph);
    const Vec3<Symbolic> k3 = v[1].at(p + k2 * (h / 2), graph);
    const Vec3<Symbolic> k4 = v[2].at(p + k3 * h, graph);
    return p + (k1 + k4) * (h / 6) + (k2 + k3) * (h / 3);
  });
  step.domain = std::move(domain);
  return step;
}

Mapping integrated(const Velocity& velocity, double from, double to, int count) {
  const auto at = [&](int half_steps) { return velocity(mix(from, to, 0.5 * half_steps / count)); };
  std::vector<VectorFormula> steps;
  std::array<VectorFormula, 3> last;
  for (int i = 0; i < count; ++i) {
    std::array v{i == 0 ? at(0) : last[2], at(2 * i + 1), at(2 * i + 2)};
    steps.push_back(v == last ? steps.back() : runge_kutta_step(v, (to - from) / count));
    last = std::move(v);
  }
  return Mapping(std::move(steps));
}

Bounds box_round(const std::vector<Vec>& points) {
  Bounds box;
  for (const Vec& p : points) box.include(p);
  return Bounds::box(box.low, box.high);
}

struct Integration {
  Mapping forward, back;
  std::vector<Vec> starts, ends;  ///< Points of the solid.
  double allowed;                 ///< For the steps, and again for a table.

  Mapping traced(const Bounds& solid) const {
    if (forward.step_count() == 1) return forward;
    return tabulate(forward, solid.padded(0.05 * solid.tightest_ball().radius), starts, allowed).value_or(forward);
  }

  /// Steps that suit the solid may be far too long elsewhere, as round a vortex, and throw stray points into it.
  /// Then there is none; nor if it cannot be tabulated, and the way forwards has been.
  std::optional<Mapping> traced_inverse(const Bounds& solid, bool has_table) const {
    double stretch = 0;
    for (const Vec& p : some_of(starts, 300)) stretch = max(stretch, forward.tangent_at(p).stretch());
    const Bounds image = box_round(ends), region = image.padded(0.15 * image.ball.radius);
    const std::optional<Mapping> table =
        back.step_count() > 1 ? tabulate(back, region, ends, allowed / stretch) : std::nullopt;
    if (has_table && !table) return std::nullopt;
    std::vector<Vec> points;
    for (int i = 1; i <= std::ssize(starts); ++i) points.push_back(region.scattered(i));
    const std::vector<Vec> sources = images_of(points, table.value_or(back)), again = images_of(sources, forward);
    for (size_t i = 0; i < points.size(); ++i) {
      const bool in_solid = largest(max(solid.low - sources[i], sources[i] - solid.high)) < 0;
      if (in_solid && !(length(again[i] - points[i]) < 0.02 * image.ball.radius)) return std::nullopt;
    }
    return table.value_or(back);
  }
};

Integration integrate(const Velocity& velocity, double duration, const Cover& solid, double tolerance) {
  constexpr double safety = 6;  // For the points between the samples, and for a table's own error.
  const std::vector<Vec> all = some_of(solid.points, static_cast<size_t>(clamp(1.2 / tolerance, 600, 20'000)));
  std::vector<Vec> probes = some_of(all, 200);
  for (int count = 1;;) {
    // The two counts share no factor, so that a velocity which repeats cannot deceive both.
    const Mapping truth = integrated(velocity, 0, duration, std::max(2 * count + 1, 15));
    Mapping forward = integrated(velocity, 0, duration, count);
    const std::vector<Vec> ends = images_of(probes, truth);
    const double allowed =
        tolerance * min(solid.bounds.tightest_ball().radius, box_round(ends).ball.radius) / safety;
    WidestGap worst(images_of(probes, forward), ends);
    if (worst.distance <= allowed) {
      Mapping back = integrated(velocity, duration, 0, count);
      std::vector<Vec> all_ends = images_of(all, truth);
      worst = WidestGap(images_of(all, forward), all_ends);
      if (worst.distance <= 1.5 * allowed)
        return {std::move(forward), std::move(back), all, std::move(all_ends), allowed};
      probes.push_back(all[std::exchange(worst.index, probes.size())]);
    }
    if (count >= most_flow_steps) {
      throw InputError(
          fmt::format("this flow cannot be followed from {} in {} steps: it meets a pole or a jump, runs "
                      "away, or stirs too much; smooth the velocity, or lower t",
                      point_text(probes[worst.index], solid.bounds.reach()), most_flow_steps));
    }
    const double growth =
        clamp(1.05 * std::pow(worst.distance / allowed, 0.25), 1.15, 4);  // It is of the fourth order.
    count = std::min(static_cast<int>(std::ceil(count * (allowed > 0 ? growth : 4))), most_flow_steps);
  }
}

}  // namespace

Map flow_along(const Velocity& velocity, double duration, const Cover& solid, double tolerance) {
  if (solid.points.empty()) return Map::identity();
  const Integration steps = integrate(velocity, duration, solid, tolerance);
  const Mapping traced = steps.traced(solid.bounds);
  const bool has_table = traced.step_count() < steps.forward.step_count();
  return Map::by_both(steps.forward, steps.back, traced,
                      [=, bounds = solid.bounds] { return steps.traced_inverse(bounds, has_table); });
}

}  // namespace beltrace
