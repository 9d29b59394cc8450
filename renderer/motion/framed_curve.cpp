#include "motion/framed_curve.h"

#include <fmt/format.h>

#include "beltrace/error.h"

namespace beltrace {
namespace {

struct Jet {
  Vec position, velocity, acceleration;
};

/// From the parabola through three nearby points, all within the curve's range.
Jet jet_at(const Curve& curve, double t) {
  const double h = (curve.to - curve.from) * 1e-5;
  const double middle = clamp(t, curve.from + h, curve.to - h);
  const Vec before = curve.at(middle - h);
  const Vec after = curve.at(middle + h);
  const Vec acceleration = (before + after - curve.at(middle) * 2) / (h * h);
  return {curve.at(t), (after - before) / (2 * h) + acceleration * (t - middle), acceleration};
}

[[noreturn]] void undefined(std::string_view what, double t, const Vec& p, std::string_view why) {
  const auto tidy = [](double x) { return abs(x) < 5e-7 ? 0 : x; };
  throw InputError(fmt::format("{} is undefined near t = {:.4g}, at ({:.3g}, {:.3g}, {:.3g}), {}", what, tidy(t),
                               tidy(p.x), tidy(p.y), tidy(p.z), why));
}

/// Takes out the turn by which parallel transport fails to close. The length is ½∫√(κ² + ω²) ds for a twist ω, and
/// with ∫ω fixed it is least when ω is in proportion to κ.
void close_frames(std::vector<Station>& stations) {
  const Quaternion gap = nearest_sign(conjugate(stations.back().frame) * stations.front().frame, {});
  const double twist = 2 * atan2(gap.v.z, gap.w);
  const double total = quaternion_length(stations);
  double so_far = 0;
  Quaternion previous = stations.front().frame;
  for (Station& station : stations) {
    so_far += arc(previous, station.frame);
    previous = station.frame;
    station.frame = station.frame * Quaternion::turn(twist * so_far / total, z_axis);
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

std::vector<Station> frame_curve(const Curve& curve, Framing framing, int segments) {
  std::vector<Station> stations;
  for (int i = 0; i <= segments; ++i) {
    const double t = mix(curve.from, curve.to, 1.0 * i / segments);
    const auto [position, velocity, acceleration] = jet_at(curve, t);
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
  if (framing == Framing::closed && curve.is_closed()) close_frames(stations);
  return stations;
}

double quaternion_length(std::span<const Station> stations) {
  double sum = 0;
  for (size_t i = 1; i < stations.size(); ++i) sum += arc(stations[i - 1].frame, stations[i].frame);
  return sum;
}

}  // namespace beltrace
