#include "motion/framed_curve.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltrace/error.h"

namespace beltrace {
namespace {

[[noreturn]] void undefined(std::string_view what, const CurvePoint& point, std::string_view why) {
  const auto tidy = [](double x) { return abs(x) < 5e-7 ? 0 : x; };
  const Vec& p = point.position;
  throw InputError(fmt::format("{} is undefined near t = {:.4g}, at ({:.3g}, {:.3g}, {:.3g}), {}", what,
                               tidy(point.t), tidy(p.x), tidy(p.y), tidy(p.z), why));
}

bool is_zero(const Vec& v) { return !(length_squared(v) > 0); }

/// The part of `v` that is perpendicular to a unit vector.
Vec across(const Vec& v, const Vec& tangent) { return v - tangent * dot(v, tangent); }

double length_of(std::span<const CurvePoint> points) {
  double sum = 0;
  for (size_t i = 1; i < points.size(); ++i) sum += length(points[i].position - points[i - 1].position);
  return sum;
}

/// Makes each velocity a unit vector. Where the curve stops, as at a cusp, it is the way on from there. Returns
/// whether the curve moves at all.
bool find_tangents(CurvePiece& piece) {
  Vec last;
  for (size_t i = piece.size(); i-- > 0;) {
    Vec& tangent = piece[i].velocity;
    if (is_zero(tangent) && i + 1 < piece.size()) tangent = piece[i + 1].position - piece[i].position;
    last = tangent = is_zero(tangent) ? last : normalize(tangent);
  }
  for (size_t i = 1; i < piece.size(); ++i) {
    const Vec chord = piece[i].position - piece[i - 1].position;
    if (is_zero(piece[i].velocity)) piece[i].velocity = is_zero(chord) ? piece[i - 1].velocity : normalize(chord);
  }
  return !is_zero(piece[0].velocity) && length_of(piece) > 0;
}

/// A point with no curvature, such as an inflection, takes its neighbour's normal. A straight stretch has none.
void find_normals(CurvePiece& piece) {
  const double whole = length_of(piece);
  const auto has_normal = [](const CurvePoint& point) { return !is_zero(point.normal); };
  for (auto first = piece.begin(); (first = std::find_if_not(first, piece.end(), has_normal)) != piece.end();) {
    const auto end = std::find_if(first, piece.end(), has_normal);
    if (length_of({first, end}) > 0.01 * whole)
      undefined("the Frenet frame", *first, "where the curve is straight; use frame: parallel or closed");
    for (const Vec normal = (end != piece.end() ? end : first - 1)->normal; first != end; ++first)
      first->normal = normal;
  }
}

Quaternion frenet_frame(const CurvePoint& point) {
  const Vec& tangent = point.velocity;
  const Vec bend = across(point.normal, tangent);
  const Vec normal = length(bend) > 1e-9 ? normalize(bend) : Basis<double>::around(tangent).x;
  return Quaternion::of({normal, cross(tangent, normal), tangent});
}

/// How far parallel transport is rolled at some point.
struct Held {
  double turned;  ///< The length of transport's path on S³, up to there.
  double roll;
};

std::vector<Held> held_frames(const CurvePiece& piece, std::span<const double> turned,
                              const FrameChoices& choices) {
  std::vector<Held> held;
  for (const Pin& pin : choices.pins) {
    const auto point = std::ranges::min_element(piece, {}, [&](const CurvePoint& p) { return abs(p.t - pin.t); });
    const Vec x = rotate(pin.x, conjugate(point->frame));
    if (std::hypot(x.x, x.y) < 1e-6)
      undefined("the pinned frame", *point, "where its x is along the tangent; give one across it");
    const double before = held.empty() ? 0 : held.back().roll;
    held.push_back({turned[point - piece.begin()],
                    before + std::remainder(atan2(x.y, x.x) - before, 2 * pi) + 2 * pi * pin.turns});
  }
  if (!is_closed(piece)) return held;

  if (held.empty()) held.push_back({0, 0});
  const auto [first, last] = std::pair{held.front(), held.back()};
  if (last.turned - first.turned >= turned.back())
    throw InputError("the ends of a closed curve are one place, with two pins; remove one");
  const double round = last.roll - first.roll +
                       closing_roll(rolled(piece.back().frame, last.roll), rolled(piece.front().frame, first.roll),
                                    choices.closing) +
                       (choices.pins.empty() ? 0 : 2 * pi * choices.pins.front().turns);
  held.insert(held.begin(), {last.turned - turned.back(), last.roll - round});
  held.push_back({first.turned + turned.back(), first.roll + round});
  return held;
}

/// A stretch's length is ½∫√(κ² + ω²) ds for a twist ω. With ∫ω fixed, that is least when ω is in proportion to κ,
/// so the roll is linear in the turning, from each held frame to the next.
void hold_frames(CurvePiece& piece, const FrameChoices& choices, double most_roll) {
  // So that a stretch which does not turn at all is rolled evenly.
  const double least_rate = 1e-6 / (piece.back().t - piece.front().t);
  std::vector<double> turned{0};
  for (size_t i = 1; i < piece.size(); ++i) {
    const double turn = arc(piece[i - 1].frame, piece[i].frame);
    turned.push_back(turned.back() + max(turn, least_rate * (piece[i].t - piece[i - 1].t)));
  }
  const std::vector<Held> held = held_frames(piece, turned, choices);
  if (held.empty()) return;

  CurvePiece result;
  double before = 0;
  for (size_t i = 0, next = 0; i < piece.size(); ++i) {
    while (next < held.size() && held[next].turned <= turned[i]) ++next;
    const Held& from = held[next > 0 ? next - 1 : 0];
    const Held& to = held[std::min(next, held.size() - 1)];
    const double roll =
        &from == &to ? to.roll : mix(from.roll, to.roll, (turned[i] - from.turned) / (to.turned - from.turned));
    const int steps = i > 0 ? static_cast<int>(abs(roll - before) / most_roll) + 1 : 1;
    for (int step = 1; step <= steps; ++step) {
      const double share = 1.0 * step / steps;
      CurvePoint& point = result.emplace_back(piece[i]);
      if (step < steps) {
        const CurvePoint& last = piece[i - 1];
        for (double CurvePoint::*number : {&CurvePoint::t, &CurvePoint::size, &CurvePoint::depth})
          point.*number = mix(last.*number, point.*number, share);
        point.position = mix(last.position, point.position, share);
        point.frame = slerp(last.frame, point.frame, share);
      }
      point.frame = rolled(point.frame, mix(before, roll, share));
    }
    before = roll;
  }
  piece = std::move(result);
}

}  // namespace

std::vector<double> pinned_steps(double from, double to, int segments, std::span<const Pin> pins) {
  std::vector<double> all = even_steps(from, to, segments);
  long before = -1;
  for (const Pin& pin : pins) {
    const long step = std::lround((pin.t - from) / (to - from) * segments);
    if (step < 0 || step > segments) continue;
    if (std::exchange(before, step) >= step) {
      throw InputError(fmt::format(
          "the pin at t = {:g} is not a segment past the one before; sort the pins, or raise segments", pin.t));
    }
    if (step > 0 && step < segments) all[step] = pin.t;
  }
  return all;
}

Curve prepared_for(Curve curve, Framing framing, bool by_differences, double step) {
  if (framing != Framing::frenet && !by_differences) return curve;
  const double h = by_differences ? step : curve.span() * min(1e-6, 1e-3 / static_cast<double>(curve.knots.size()));
  curve.at = [=, at = curve.at, from = curve.knots.front(), to = curve.knots.back()](double t) {
    std::optional<CurvePoint> point = at(t);
    if (!point) return point;
    const auto beside = [&](double near) {
      return at(by_differences ? near : clamp(near, from, to)).value_or(*point);
    };
    const CurvePoint before = beside(t - h), after = beside(t + h);
    const bool has_both = by_differences && before.t < t && t < after.t;
    if (has_both) point->velocity = (after.position - before.position) / (2 * h);
    if (is_zero(point->velocity) || (!has_both && (is_zero(before.velocity) || is_zero(after.velocity))))
      return point;

    const Vec change =
        has_both ? normalize(after.position - point->position) - normalize(point->position - before.position)
                 : normalize(after.velocity) - normalize(before.velocity);
    const Vec bend = across(change, normalize(point->velocity));
    if (length(bend) > 1e-13) point->normal = normalize(bend);  // Less may be rounding.
    return point;
  };
  return curve;
}

double turn_between(const CurvePoint& a, const CurvePoint& b, Framing framing) {
  if (is_zero(a.velocity) || is_zero(b.velocity)) return 0;
  const Vec from = normalize(a.velocity), to = normalize(b.velocity);
  if (framing == Framing::geodesic)
    return 2 * arc(Quaternion::between(z_axis, from), Quaternion::between(z_axis, to));
  return max(length(to - from), is_zero(a.normal) || is_zero(b.normal) ? 0 : length(b.normal - a.normal));
}

bool ends_meet(const CurvePiece& piece) {
  return length(piece.back().position - piece.front().position) < 1e-6 * length_of(piece);
}

bool is_closed(const CurvePiece& piece) {
  return length(normalize(piece.back().velocity) - normalize(piece.front().velocity)) < 1e-3 && ends_meet(piece);
}

void frame_curve(CurvePiece& piece, Framing framing, const FrameChoices& choices, double most_roll) {
  if (!find_tangents(piece)) return piece.clear();
  if (framing == Framing::frenet) find_normals(piece);
  Quaternion previous;
  for (CurvePoint& point : piece) {
    const Quaternion frame = framing == Framing::frenet     ? frenet_frame(point)
                             : framing == Framing::geodesic ? Quaternion::between(z_axis, point.velocity)
                                                            : transported(previous, point.velocity);
    if (framing == Framing::geodesic && (point.velocity.z < -1 + 1e-9 || dot(frame, previous) < 0))
      undefined("the geodesic frame", point, "where the tangent is -z; use frame: parallel or closed");
    previous = point.frame = nearest_sign(frame, previous);
  }
  if (framing == Framing::closed && (!choices.pins.empty() || is_closed(piece)))
    hold_frames(piece, choices, most_roll);
}

double quaternion_length(const CurvePiece& piece) {
  double sum = 0;
  for (size_t i = 1; i < piece.size(); ++i) sum += arc(piece[i - 1].frame, piece[i].frame);
  return sum;
}

}  // namespace beltrace
