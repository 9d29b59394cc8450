#pragma once

#include <optional>

#include "math/affine_form.h"
#include "simd/lanes.h"
#include "trace/chord.h"

namespace beltrace::BELTRACE_SIMD {

/// Tracing for fields that are not distances. Each step encloses the field over a trial piece of the ray between
/// two parallel lines. The ray advances to where the nearer line meets zero; if the farther one meets zero too, a
/// root is bracketed, and the bracket is the next piece. A piece of length 2δ that is still undecided, as at a
/// singular point or a pole, is stepped over, and the sign at its end decides. So only solid that the ray crosses
/// in under 2δ is missed.
class RangeStepper {
 public:
  using Number = AffineForm<Lanes>;
  static constexpr size_t wave_blocks = 128 / lane_count;

  struct State {
    Points closest, direction;
    Lanes at, piece, end;  ///< A piece of no length samples the sign.
    Lanes skipped;         ///< The undecided length just before `at`.
    Lanes side;            ///< 1 outside the solid, -1 inside, 0 before the first sample.
    Lanes found;           ///< 1 if `at` is a hit.
  };

  RangeStepper(const Body& body, Query query)
      : shortest_(2 * body.delta),
        first_piece_(0.15 * min(body.ball.radius, body.size)),
        any_hit_(query == Query::any) {}

  /// A ray that comes from beyond the bounds is outside, and needs no sample to tell it so.
  State start(const Chord<Lanes>& chord) const {
    const Lanes piece = select(chord.enters, min(chord.to - chord.from, first_piece_), 0.0);
    return {chord.closest,
            chord.direction,
            chord.from,
            piece,
            chord.to,
            0.0,
            select(chord.enters, Lanes(1.0), 0.0),
            0.0};
  }

  static Vec3<Number> point(const State& s) {
    const Lanes half = s.piece * 0.5;
    const Points centre = s.closest + s.direction * (s.at + half);
    const Points slope = s.direction * half;
    return {{centre.x, slope.x, 0.0}, {centre.y, slope.y, 0.0}, {centre.z, slope.z, 0.0}};
  }

  Mask advance(State& s, const Number& value) const {
    const Mask first = s.side == 0.0;
    s.side = select(first, sign(value.centre), s.side);
    const Lanes shortest = max(shortest_, abs(s.at) * 5e-7);
    const Lanes begin = (value.centre - value.slope) * s.side;
    const Lanes finish = (value.centre + value.slope) * s.side;
    const Lanes error = value.error;

    const Mask sampling = s.piece == 0.0;
    const Mask clear = min(begin, finish) >= error;
    const Mask crosses = finish < -error && begin > finish;
    const Lanes per_value = s.piece / (begin - finish);
    const Lanes safe = select(clear, s.piece, select(begin > error, (begin - error) * per_value, 0.0));
    const Lanes bracket = (begin + error) * per_value - safe;
    const Mask tiny = s.piece <= shortest * 1.01;
    const Mask root = crosses && (any_hit_ ? !sampling : tiny || bracket < shortest * 0.5);
    const Mask skip = tiny && !clear && !root && !sampling;
    const Mask flipped = sampling && ((value.centre < 0.0) != (s.side < 0.0));

    // The error goes as the square of the piece's length, and should be a good part of the room that there is.
    const Lanes room = select(clear, finish, select(begin > error, error, begin));
    const Lanes ideal = sqrt(room * 0.55 / (error + 1e-30));
    const Lanes growth = select(ideal > 0.25, min(ideal, select(clear, Lanes(3.0), 0.75)), 0.25);
    const Lanes resized = select(crosses, min(bracket * 1.1, s.piece * 0.5), s.piece * growth);
    const Lanes restart = select(first, Lanes(first_piece_), shortest * 2.0);

    // A jump in the field is reported on its outer side, where the gradient is the formula's own.
    const Lanes jump = select(s.side > 0.0, -s.skipped, 0.0);
    const Lanes to_root = max(begin * per_value, 0.0);
    s.at = s.at + select(flipped, jump, select(root, to_root, select(skip, s.piece, safe)));
    s.skipped = s.piece;
    s.piece = select(skip, 0.0, min(max(select(sampling, restart, resized), shortest), s.end - s.at));
    s.found = select(root || flipped, Lanes(1.0), 0.0);
    return root || flipped || (!skip && !(s.at < s.end));
  }

  static std::optional<double> hit(const State& s, size_t lane, const Number& /*value*/) {
    if (s.found.get(lane) == 0) return std::nullopt;
    return s.at.get(lane);
  }

 private:
  double shortest_;
  double first_piece_;
  bool any_hit_;
};

}  // namespace beltrace::BELTRACE_SIMD
