#include "field/evaluator.h"
#include "trace/chord.h"

namespace beltrace {

// Each step is the field over one global Lipschitz constant. So that the picture is the fast tracer's, a hit is a
// change of sign, and the field counts as at least the tolerance.
void march_paper(const Body& body, uint32_t target, Query query, Rays& rays) {
  Evaluator<double> field(body.program, 1);
  const double per_unit = 1 / body.program.global_bound;
  for (size_t i = 0; i < rays.size; ++i) {
    if (query == Query::any && rays.target[i] != no_hit) continue;
    const Chord<double> chord(body, rays.origin.get(i), rays.direction.get(i), rays.distance[i]);
    if (!(chord.from < chord.to)) continue;
    double tau = chord.from;
    double value = field(chord.closest + chord.direction * tau);
    const double side = sign(value);
    while (tau < chord.to) {
      const double next_tau = min(tau + max(side * value, budget::slack * body.delta) * per_unit, chord.to);
      const double next_value = field(chord.closest + chord.direction * next_tau);
      rays.steps[i] += 1;
      if (side * next_value < 0) {
        const double root = mix(tau, next_tau, value / (value - next_value));
        rays.distance[i] = static_cast<float>(chord.to_closest + root * chord.per_tau);
        rays.target[i] = target;
        rays.u[i] = static_cast<float>(side);
        break;
      }
      tau = next_tau;
      value = next_value;
    }
  }
}

}  // namespace beltrace
