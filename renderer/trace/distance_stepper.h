#pragma once

#include "simd/lanes.h"
#include "trace/chord.h"
#include "trace/step_bound.h"

namespace beltrace::BELTRACE_SIMD {

/// Sphere tracing. The field has slope at most 1 in the undeformed space, so by the StepBound a sample clears a
/// stretch of the ray either side of it, whatever the deformation.
///
/// The `frontier` is 2δ past what is proved clear, so the ray never creeps, and no solid deeper than δ fits between
/// two samples of one sign. Each sample is taken beyond the frontier, as far as the field's trend says that it will
/// reach back. If it does not reach, the next is nearer; a change of sign at the frontier itself is the hit.
class DistanceStepper {
 public:
  using Number = Lanes;
  static constexpr size_t wave_blocks = 256 / lane_count;

  struct State {
    Points closest, direction;
    StepBound<Lanes> step_bound;
    Lanes sample, frontier, end;
    Lanes last_sample, last_clear;  ///< Of the last sample that reached back.
    Lanes side;                     ///< 1 outside the solid, -1 inside, 0 before the first sample.
  };

  DistanceStepper(const Body& body, Query query)
      : speed_bound_(body.program.speed_bound),
        slack_(budget::slack * body.delta),
        start_offset_(body.start_offset),
        any_hit_(query == Query::any) {}

  /// May rescale the chord's τ.
  State start(Chord<Lanes>& chord) const {
    if (speed_bound_.axial > 0) {
      const Lanes speed = 1.0 + abs(chord.direction.z) * speed_bound_.axial;
      chord.direction = chord.direction / speed;
      chord.per_tau = chord.per_tau / speed;
      chord.from = chord.from * speed;
      chord.to = chord.to * speed;
    }
    const StepBound<Lanes> step_bound(speed_bound_, length_squared(chord.closest));
    return {chord.closest, chord.direction, step_bound, chord.from, chord.from, chord.to, chord.from, 0.0, 0.0};
  }

  /// Gives a head start to rays that leave a convex leaf, up which the field rises at `rise` a unit of τ, and from
  /// whose foot every other leaf is `second_nearest` away. Without it, half of their steps would go on getting
  /// clear of the surface. Returns the lanes that have nothing left to meet.
  Mask depart(State& s, Mask these, Lanes rise, Lanes second_nearest) const {
    const Lanes room = second_nearest - start_offset_ * (1 + speed_bound_.rate * speed_bound_.outer_radius);
    const Lanes no_second = s.step_bound.strides(speed_bound_, s.sample, room, 0).clear;
    const Lanes lead = s.step_bound.while_above(speed_bound_, s.sample, rise, no_second) - 2 * start_offset_;
    these = these && room > 0.0 && rise > 0.0 && lead > 0.0;
    s.last_sample = s.frontier = select(these, s.frontier + lead, s.frontier);
    s.sample = select(these, min(s.frontier + lead * first_lead, s.end), s.sample);
    s.side = select(these, 1.0, s.side);
    return s.frontier >= s.end;
  }

  /// What a sample says, in lengths along the ray.
  struct Reading {
    StepBound<Lanes>::Place place;
    Lanes value, clear, with_slack;
  };

  Points aim(const State& s, Reading& reading) const {
    reading.place = s.step_bound.place(speed_bound_, s.sample);
    return s.closest + s.direction * s.sample;
  }

  void read(const State& s, Lanes value, Reading& reading) const {
    const auto [clear, with_slack] = s.step_bound.strides(speed_bound_, reading.place, abs(value), slack_);
    reading.value = value;
    reading.clear = clear;
    reading.with_slack = with_slack;
  }

  /// Returns the lanes that are done.
  Mask advance(State& s, const Reading& reading) const {
    const Lanes value = reading.value, clear = reading.clear;
    s.side = select(s.side == 0.0, sign(value), s.side);
    const Mask crossed = value * s.side < 0.0;
    const Mask reaches = !crossed && clear >= s.sample - s.frontier;
    const Mask hit = crossed && (any_hit_ ? crossed : s.sample <= s.frontier);
    const Mask missed = reaches && s.sample + clear >= s.end;

    // If the slope m holds, a sample clear · (1 + m) / (1 - m) past the frontier just reaches back to it.
    const Lanes run = s.sample - s.last_sample;
    const Lanes rise = clamp(clear - s.last_clear, -run, run * 0.5);
    const Lanes lead = clear * select(reaches, (run + rise) * daring / (run - rise + budget::tiny_length), retry);
    const Lanes frontier = min(s.sample + max(reading.with_slack, abs(s.sample) * budget::least_step), s.end);

    s.last_sample = select(reaches, s.sample, s.last_sample);
    s.last_clear = select(reaches, clear, s.last_clear);
    s.frontier = select(reaches, frontier, s.frontier);
    s.sample = select(crossed, s.frontier, s.frontier + min(lead, (s.end - s.frontier) * 0.5));
    return hit || missed || !(value == value);
  }

  /// Of a lane that is done,
  static bool is_hit(const State& s, size_t lane, const Reading& reading) {
    return reading.value.get(lane) * s.side.get(lane) < 0;
  }
  /// and its τ if it is.
  static double hit(const State& s, size_t lane, const Reading& reading) {
    const double before = s.last_sample.get(lane);
    const double clear = s.last_clear.get(lane);
    const double after = s.frontier.get(lane);
    const double root = mix(before, after, clear / (clear + reading.clear.get(lane) + budget::tiny));
    return clamp(root, min(before + clear, after), after);
  }

 private:
  static constexpr double daring = 0.7;      ///< The share that is taken of the lead that the trend allows.
  static constexpr double retry = 0.5;       ///< The lead after a sample that fell short, over what it cleared.
  static constexpr double first_lead = 0.3;  ///< Of a head start.

  SpeedBound speed_bound_;
  double slack_;
  double start_offset_;
  bool any_hit_;
};

}  // namespace beltrace::BELTRACE_SIMD
