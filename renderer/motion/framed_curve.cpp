#include "motion/framed_curve.h"

#include <fmt/format.h>

#include "beltrace/error.h"

namespace beltrace {
namespace {

struct Jet {
  Vec position, velocity, acceleration;
};

/// From the parabola through the points at `middle` and h to either side.
Jet jet_at(const Curve& curve, double t, double middle, double h) {
  const Vec before = curve.at(middle - h);
  const Vec after = curve.at(middle + h);
  const Vec acceleration = (before + after - curve.at(middle) * 2) / (h * h);
  return {curve.at(t), (after - before) / (2 * h) + acceleration * (t - middle), acceleration};
}

/// From points that are near, and all within the curve's range. They are never more than a segment away.
Jet jet_at(const Curve& curve, double t, int segments = 1) {
  const double h = (curve.to - curve.from) * min(1e-5, 1.0 / segments);
  return jet_at(curve, t, clamp(t, curve.from + h, curve.to - h), h);
}

[[noreturn]] void undefined(std::string_view what, double t, const Vec& p, std::string_view why) {
  const auto tidy = [](double x) { return abs(x) < 5e-7 ? 0 : x; };
  throw InputError(fmt::format("{} is undefined near t = {:.4g}, at ({:.3g}, {:.3g}, {:.3g}), {}", what, tidy(t),
                               tidy(p.x), tidy(p.y), tidy(p.z), why));
}

size_t station_of(const Pin& pin, const Curve& curve, size_t segments) {
  return static_cast<size_t>(std::lround((pin.t - curve.from) / (curve.to - curve.from) * segments));
}

/// Even steps, of which the nearest to each pin is moved onto it.
std::vector<double> parameters_of(const Curve& curve, int segments, std::span<const Pin> pins) {
  std::vector<double> all;
  for (int i = 0; i <= segments; ++i) all.push_back(mix(curve.from, curve.to, 1.0 * i / segments));
  const double slack = 1e-4 * (curve.to - curve.from) / segments;
  for (size_t i = 0; i < pins.size(); ++i) {
    if (pins[i].t < curve.from - slack || pins[i].t > curve.to + slack) {
      throw InputError(fmt::format("a pin is at t = {:g}, off the curve; give a t from {:g} to {:g}", pins[i].t,
                                   curve.from, curve.to));
    }
    const size_t station = station_of(pins[i], curve, segments);
    if (i > 0 && station <= station_of(pins[i - 1], curve, segments)) {
      throw InputError(fmt::format(
          "the pin at t = {:g} is not a segment past the one before; sort the pins, or raise segments", pins[i].t));
    }
    if (station > 0 && station + 1 < all.size()) all[station] = pins[i].t;
  }
  return all;
}

/// How far parallel transport is rolled at some station.
struct Held {
  double turned;  ///< The length of transport's path on S³, up to there.
  double roll;
};

/// A stretch's length is ½∫√(κ² + ω²) ds for a twist ω. With ∫ω fixed, that is least when ω is in proportion to κ,
/// so the roll is linear in the turning, from each held frame to the next.
void hold_frames(std::vector<Station>& stations, const Curve& curve, const FrameChoices& choices) {
  std::vector<double> turned{0};
  constexpr double straight = 1e-9;  // So that a stretch which does not turn at all is rolled evenly.
  for (size_t i = 1; i < stations.size(); ++i)
    turned.push_back(turned.back() + max(arc(stations[i - 1].frame, stations[i].frame), straight));

  std::vector<Held> held;
  for (const Pin& pin : choices.pins) {
    const size_t i = station_of(pin, curve, stations.size() - 1);
    const Vec x = rotate(pin.x, conjugate(stations[i].frame));
    if (std::hypot(x.x, x.y) < 1e-6)
      undefined("the pinned frame", pin.t, stations[i].position,
                "where its x is along the tangent; give one across it");
    const double before = held.empty() ? 0 : held.back().roll;
    held.push_back({turned[i], before + std::remainder(atan2(x.y, x.x) - before, 2 * pi) + 2 * pi * pin.turns});
  }
  if (curve.is_closed()) {
    if (held.empty()) held.push_back({0, 0});
    const auto [first, last] = std::pair{held.front(), held.back()};
    if (last.turned - first.turned >= turned.back())
      throw InputError("the ends of a closed curve are one place, with two pins; remove one");
    const double round = last.roll - first.roll +
                         closing_roll(rolled(stations.back().frame, last.roll),
                                      rolled(stations.front().frame, first.roll), choices.closing) +
                         (choices.pins.empty() ? 0 : 2 * pi * choices.pins.front().turns);
    held.insert(held.begin(), {last.turned - turned.back(), last.roll - round});
    held.push_back({first.turned + turned.back(), first.roll + round});
  }
  for (size_t i = 0, next = 0; i < stations.size() && !held.empty(); ++i) {
    while (next < held.size() && held[next].turned <= turned[i]) ++next;
    const Held& from = held[next > 0 ? next - 1 : 0];
    const Held& to = held[std::min(next, held.size() - 1)];
    const double share = &from == &to ? 0 : (turned[i] - from.turned) / (to.turned - from.turned);
    stations[i].frame = rolled(stations[i].frame, mix(from.roll, to.roll, share));
  }
}

}  // namespace

bool Curve::is_closed() const {
  const Jet start = jet_at(*this, from);
  const Jet end = jet_at(*this, to);
  const double scale = length(start.velocity) * (to - from);
  return length(end.position - start.position) < 1e-6 * scale &&
         length(normalize(end.velocity) - normalize(start.velocity)) < 1e-3;
}

std::vector<Station> frame_curve(const Curve& curve, Framing framing, int segments, const FrameChoices& choices) {
  std::vector<Station> stations;
  const double step = (curve.to - curve.from) / segments;
  for (const double t : parameters_of(curve, segments, choices.pins)) {
    const size_t i = stations.size();
    const auto [position, velocity, acceleration] =
        choices.by_differences ? jet_at(curve, t, t, step) : jet_at(curve, t, segments);
    if (!(length(position) + length(velocity) < 1e12))
      undefined("the curve", t, position, "where it has no finite value; change its range");
    const Quaternion previous = i > 0 ? stations.back().frame : Quaternion{};
    const Vec tangent = normalize(velocity);
    if (!(length(velocity) > 1e-12) || (i > 0 && dot(tangent, rotate(z_axis, previous)) < 0)) {
      undefined("the tangent", t, position, "where the curve stops or turns back; smooth it, or raise segments");
    }

    Quaternion frame =
        Quaternion::between(framing == Framing::geodesic ? z_axis : rotate(z_axis, previous), tangent);
    if (framing == Framing::frenet) {
      const Vec bend = acceleration - tangent * dot(acceleration, tangent);
      const double rounding =
          1e-5 * (length(position) + length(velocity) * (curve.to - curve.from)) / square(curve.to - curve.from);
      if (length(bend) < rounding || (i > 0 && dot(bend, rotate(x_axis, previous)) < 0)) {
        undefined("the Frenet frame", t, position, "where the curvature vanishes; use frame: parallel or closed");
      }
      frame = Quaternion::of({normalize(bend), cross(tangent, normalize(bend)), tangent});
    } else if (framing != Framing::geodesic) {
      frame = normalize(frame * previous);
    } else if (tangent.z < -1 + 1e-9 || (i > 0 && dot(frame, previous) < 0)) {
      undefined("the geodesic frame", t, position, "where the tangent is -z; use frame: parallel or closed");
    }
    stations.push_back({position, nearest_sign(frame, previous)});
  }
  if (framing == Framing::closed) hold_frames(stations, curve, choices);
  return stations;
}

double quaternion_length(std::span<const Station> stations) {
  double sum = 0;
  for (size_t i = 1; i < stations.size(); ++i) sum += arc(stations[i - 1].frame, stations[i].frame);
  return sum;
}

}  // namespace beltrace
