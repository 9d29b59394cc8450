#pragma once

#include <optional>

#include "simd/lanes.h"
#include "trace/chord.h"
#include "trace/paced_length.h"

namespace beltrace::BELTRACE_SIMD {

/// Sphere tracing in σ, the integral along the ray of the bound on its undeformed image's speed. In σ the field has
/// slope at most 1, so a sample of size g clears g either side of it, whatever the deformation.
///
/// The `frontier` is 2δ past what is proved clear, so the ray never creeps, and no solid deeper than δ fits between
/// two samples of one sign. Each sample is taken beyond the frontier, as far as the field's trend says that it will
/// reach back. If it does not reach, the next is at the frontier itself; a change of sign there is the hit.
class DistanceStepper {
 public:
  using Number = Lanes;
  static constexpr size_t wave_blocks = 256 / lane_count;

  struct State {
    Points closest, direction;
    PacedLength<Lanes> length;
    Lanes sample, frontier, end;
    Lanes last_sample, last_value;
    Lanes side;  ///< 1 outside the solid, -1 inside, 0 before the first sample.
  };

  DistanceStepper(const Body& body, Query query)
      : pace_(body.program.pace), slack_(2 * body.delta), any_hit_(query == Query::any) {}

  /// May rescale the chord's τ.
  State start(Chord<Lanes>& chord) const {
    if (pace_.axial > 0) {
      const Lanes speed = 1.0 + abs(chord.direction.z) * pace_.axial;
      chord.direction = chord.direction / speed;
      chord.per_tau = chord.per_tau / speed;
      chord.from = chord.from * speed;
      chord.to = chord.to * speed;
    }
    const auto length = PacedLength<Lanes>::of(pace_, length_squared(chord.closest));
    const Lanes from = length.sigma_at(pace_, chord.from);
    return {chord.closest, chord.direction, length, from, from, length.sigma_at(pace_, chord.to), from, 0.0, 0.0};
  }

  Points point(const State& s) const { return s.closest + s.direction * s.length.tau_at(pace_, s.sample); }

  /// Returns the lanes that are done.
  Mask advance(State& s, Lanes value) const {
    s.side = select(s.side == 0.0, sign(value), s.side);
    const Lanes g = value * s.side;
    const Mask reaches = g >= s.sample - s.frontier;
    const Mask hit = g < 0.0 && (any_hit_ ? Mask::first(lane_count) : s.sample <= s.frontier);
    const Mask missed = reaches && s.sample + g >= s.end;

    // If the slope m holds, a sample g (1 + m) / (1 - m) past the frontier just reaches back to it.
    const Lanes run = s.sample - s.last_sample;
    const Lanes rise = clamp(g - s.last_value, -run, run * 0.5);
    const Lanes lead = g * 0.85 * (run + rise) / (run - rise + 1e-30);
    const Lanes frontier = min(s.sample + g + max(slack_, abs(s.sample) * 2.4e-7), s.end);

    s.last_sample = select(reaches, s.sample, s.last_sample);
    s.last_value = select(reaches, g, s.last_value);
    s.sample = select(reaches, min(frontier + lead, s.end), s.frontier);
    s.frontier = select(reaches, frontier, s.frontier);
    return hit || missed || !(g == g);
  }

  /// The τ of the hit, if a finished lane has one.
  std::optional<double> hit(const State& s, size_t lane, Lanes value) const {
    const double g = value.get(lane) * s.side.get(lane);
    if (!(g < 0)) return std::nullopt;
    if (any_hit_) return 0;
    const double before = s.last_sample.get(lane);
    const double clear = s.last_value.get(lane);
    const double after = s.frontier.get(lane);
    const double root = clamp(mix(before, after, clear / (clear - g)), min(before + clear, after), after);
    return PacedLength<double>{s.length.lead_in.get(lane), s.length.surplus.get(lane)}.tau_at(pace_, root);
  }

 private:
  Pace pace_;
  double slack_;
  bool any_hit_;
};

}  // namespace beltrace::BELTRACE_SIMD
