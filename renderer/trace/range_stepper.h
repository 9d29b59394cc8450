#pragma once

#include "math/affine_form.h"
#include "simd/lanes.h"
#include "trace/chord.h"

namespace beltrace::BELTRACE_SIMD {

/// Tracing for fields that are not distances. Only solid that the ray crosses in under 2δ can be missed.
///
/// A ray is proved to be on one side of the surface up to `at`, and is in one of two states.
///
/// *Enclosing*: the field over the next `piece` of the ray lies in a band between two parallel lines.
///   - If the band keeps clear of zero, the ray passes the piece, and tries a longer one.
///   - If the whole band crosses zero, a root is bracketed. That is the hit if it is short, or else the next piece.
///   - Otherwise the ray goes as far as the nearer line allows, and tries a shorter piece. One of length 2δ that is
///     still undecided, as at a pole or a singular point, is skipped, and the ray goes to sampling.
///
/// *Sampling*, where `piece` is 0: the field's sign at `at` says whether the ray has crossed the surface in the
/// piece that it skipped, or which side it starts on if its first piece left that in doubt. Then it goes back to
/// enclosing.
class RangeStepper {
 public:
  using Number = AffineForm<Lanes>;
  static constexpr size_t wave_blocks = 128 / lane_count;

  struct State {
    Points closest, direction;
    Lanes at, piece, end;
    Lanes skipped;  ///< The undecided length just before `at`,
    Lanes midway;   ///< and the field in the middle of that.
    Lanes side;     ///< 1 outside the solid, -1 inside, 0 before the first sample.
    Lanes found;    ///< 1 if `at` is a hit.
  };

  RangeStepper(const Body& body, Query query)
      : shortest_(budget::slack * body.delta),
        first_piece_(first_share * min(body.ball.radius, body.size)),
        near_piece_(max(near_share * std::sqrt(body.delta * min(body.ball.radius, body.size)), 2 * shortest_)),
        any_hit_(query == Query::any) {}

  /// A ray that comes from beyond the bounds is outside, and needs no sample to tell it so.
  State start(const Chord<Lanes>& chord) const {
    return {.closest = chord.closest,
            .direction = chord.direction,
            .at = chord.from,
            .piece = min(chord.to - chord.from, select(chord.enters, Lanes(first_piece_), near_piece_)),
            .end = chord.to,
            .skipped = 0.0,
            .midway = 0.0,
            .side = select(chord.enters, Lanes(1.0), 0.0),
            .found = 0.0};
  }

  /// The field over a piece, times `side`, so that it starts out positive. NaN makes every mask false. A steep
  /// field's own rounding can swallow the rest of the error, so that is added.
  struct Band {
    Band() = default;
    Band(const Number& value, Lanes side, Lanes piece)
        : begin((value.centre - value.slope) * side),
          finish((value.centre + value.slope) * side),
          error(value.error + abs(value.centre) * budget::along_ray),
          clear(min(begin, finish) >= error),
          crosses(finish < -error && begin > finish) {
      const Lanes per_value =
          min(piece / (begin - finish), 1 / budget::tiny);  // Even if the difference is subnormal.
      safe = select(clear, piece, select(begin > error, (begin - error) * per_value, 0.0));
      bracket = (begin + error) * per_value - safe;
      to_root = max(begin * per_value, 0.0);
    }

    /// The error goes as the square of the piece's length, and should be a good part of the room that there is.
    Lanes next_piece(Lanes piece) const {
      constexpr double share_of_room = 0.3;
      constexpr double least_growth = 0.25;
      constexpr double most_growth = 8;
      constexpr double most_growth_if_undecided = 0.75;
      constexpr double bracket_slack = 1.1;  // So that the root is not at the very end.
      const Lanes room = select(clear, finish, select(begin > error, error, begin));
      const Lanes ideal = sqrt(room * share_of_room / (error + budget::tiny));
      const Lanes most = select(clear, Lanes(most_growth), most_growth_if_undecided);
      const Lanes growth = select(ideal > least_growth, min(ideal, most), least_growth);
      return select(crosses, min(bracket * bracket_slack, piece * 0.5), piece * growth);
    }

    Lanes begin, finish, error;  ///< The ends of the middle line, and the band's half height.
    Mask clear, crosses;
    Lanes safe;     ///< The length to where the nearer line meets zero,
    Lanes bracket;  ///< from there to where the farther one does,
    Lanes to_root;  ///< and from the start to where the middle one does.
  };

  struct Reading {
    Band band;
    Lanes centre, side;
  };

  static Vec3<Number> aim(const State& s, Reading& /*reading*/) {
    const Lanes half = s.piece * 0.5;
    const Points centre = s.closest + s.direction * (s.at + half);
    const Points slope = s.direction * half;
    return {{centre.x, slope.x, 0.0}, {centre.y, slope.y, 0.0}, {centre.z, slope.z, 0.0}};
  }

  static void read(const State& s, const Number& value, Reading& reading) {
    const Lanes side = select(s.side == 0.0, sign(value.centre - value.slope), s.side);
    reading = {Band(value, side, s.piece), value.centre, side};
  }

  /// Returns the lanes that are done.
  Mask advance(State& s, const Reading& reading) const {
    const auto& [band, centre, side] = reading;
    const Lanes shortest = max(shortest_, abs(s.at) * budget::along_ray);
    const Mask first = s.side == 0.0;
    const Mask sampling = s.piece == 0.0;
    const Mask unsure = first && !sampling && !(band.begin > band.error);
    const Mask flipped = sampling && ((centre < 0.0) != (side < 0.0));
    const Mask tiny = s.piece <= shortest * 1.01;
    const Mask root = !unsure && band.crosses && (any_hit_ ? !sampling : tiny || band.bracket < shortest * 0.5);
    const Mask skip = tiny && !band.clear && !root && !sampling && !unsure;

    const Lanes restart = select(first, Lanes(near_piece_ * 0.25), shortest * 2.0);
    const Lanes next_piece = max(select(sampling, restart, band.next_piece(s.piece)), shortest);
    s.at = s.at + select(flipped, back_to_root(s, centre),
                         select(root, band.to_root, select(skip, s.piece, select(unsure, 0.0, band.safe))));
    s.side = select(unsure, 0.0, side);
    s.skipped = s.piece;
    s.midway = centre;
    s.piece = select(skip || unsure, 0.0, min(next_piece, s.end - s.at));
    s.found = select(root || flipped, Lanes(1.0), 0.0);
    return root || flipped || (!skip && !(s.at < s.end));
  }

  static bool is_hit(const State& s, size_t lane, const Reading& /*reading*/) { return s.found.get(lane) > 0; }
  static double hit(const State& s, size_t lane, const Reading& /*reading*/) { return s.at.get(lane); }

 private:
  static constexpr double first_share = 0.15;  ///< Of the body's radius.
  /// A ray from a surface is about δ from it, and the error goes as the square of the piece. So its first piece is
  /// this many times the geometric mean of δ and the radius.
  static constexpr double near_share = 1.8;

  /// The secant's root, if that is about in the piece that was skipped. If not, as at a jump, the piece's middle.
  static Lanes back_to_root(const State& s, Lanes value) {
    const Lanes halves = value / (value - s.midway);
    return s.skipped * -0.5 * select(halves >= 0.0 && halves < 3.0, min(halves, 2.0), 1.0);
  }

  double shortest_;
  double first_piece_, near_piece_;
  bool any_hit_;
};

}  // namespace beltrace::BELTRACE_SIMD
