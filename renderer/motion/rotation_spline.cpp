#include "motion/rotation_spline.h"

#include <optional>

#include "motion/cubic_spline.h"

namespace beltrace {
namespace {

/// The keys round one segment, which runs from index 0 to index 1. Past the ends, keys and times are mirrored.
struct Window {
  const std::vector<double>& times;
  const std::vector<Quaternion>& keys;
  size_t segment;

  double time(int i) const {
    const auto end = end_passed(i);
    return end ? 2 * time(*end) - time(2 * *end - i) : times[segment + i];
  }
  Quaternion key(int i) const {
    const auto end = end_passed(i);
    return end ? slerp(key(*end), key(2 * *end - i), -1) : keys[segment + i];
  }
  /// Where `t` lies between two of the times.
  double share(int from, int to, double t) const { return (t - time(from)) / (time(to) - time(from)); }
  /// The turn from key i to the next, in the body's frame.
  Vec step(int i) const { return rotation_vector(conjugate(key(i)) * key(i + 1)); }

 private:
  std::optional<int> end_passed(int i) const {
    const int first = -static_cast<int>(segment);
    const int end = std::clamp(i, first, first + static_cast<int>(keys.size()) - 1);
    return end != i ? std::optional(end) : std::nullopt;
  }
};

/// The cumulative form of Kim, Kim and Shin: the three turns between four keys, each by the value of the plain
/// spline whose control values jump from 0 to 1 there. `plain(values)` is that spline.
template <class Plain>
Quaternion cumulative(const Window& w, const Plain& plain) {
  Quaternion q = w.key(-1);
  for (int step = -1; step <= 1; ++step) {
    std::array<double, 4> values{};
    for (int i = 0; i < 4; ++i) values[i] = i - 1 > step ? 1 : 0;
    q = q * from_rotation_vector(w.step(step) * plain(values));
  }
  return q;
}

/// Barry and Goldman's pyramid, on the points at indices -1 to 2.
template <class Point, class Blend>
Point pyramid(const Window& w, double t, const std::array<Point, 4>& points, const Blend& blend) {
  const auto line = [&](int i) { return blend(points[i + 1], points[i + 2], w.share(i, i + 1, t)); };
  const Point middle = line(0);
  return blend(blend(line(-1), middle, w.share(-1, 1, t)), blend(middle, line(1), w.share(0, 2, t)),
               w.share(0, 1, t));
}

/// The pyramid runs each neighbouring arc on over this segment. If that could take it opposite the segment's own
/// arc, where a slerp jumps, the cumulative form is used. The two have the same velocities at the keys.
Quaternion catmull_rom(const Window& w, double t) {
  const auto run_on = [&](int i) {
    return length(w.step(i)) * (w.time(1) - w.time(0)) / (w.time(i + 1) - w.time(i));
  };
  const double widest_turn = max(run_on(-1), run_on(1)) + length(w.step(0));
  if (widest_turn < 0.9 * 2 * pi) return pyramid(w, t, std::array{w.key(-1), w.key(0), w.key(1), w.key(2)}, slerp);
  return cumulative(
      w, [&](const std::array<double, 4>& values) { return pyramid(w, t, values, mix<double, double>); });
}

Quaternion bezier(const Window& w, double t) {
  const auto handle = [&](int i, double duration) {
    const Vec velocity = (w.step(i - 1) + w.step(i)) / (w.time(i + 1) - w.time(i - 1));
    return w.key(i) * from_rotation_vector(velocity * duration);
  };
  const double third = (w.time(1) - w.time(0)) / 3;
  return de_casteljau(std::array{w.key(0), handle(0, third), handle(1, -third), w.key(1)}, w.share(0, 1, t), slerp);
}

/// De Boor's construction with slerps would lose a derivative.
Quaternion bspline(const Window& w, double t) {
  return cumulative(w, [&](std::array<double, 4> value) {
    for (int level = 1; level <= 3; ++level) {
      for (int i = 3; i >= level; --i) value[i] = mix(value[i - 1], value[i], w.share(i - 3, i + 1 - level, t));
    }
    return value[3];
  });
}

}  // namespace

RotationTrack spline_track(Spline spline, std::vector<double> times, std::vector<Quaternion> keys) {
  RotationTrack track{[only = keys[0]](double) { return only; }, times.front(), times.back(), keys};
  if (keys.size() == 1) return track;

  std::vector<RationalSegment> segments;
  if (spline == Spline::rational) segments = rational_spline(times, keys);
  for (const RationalSegment& segment : segments) {
    track.cubics.push_back(segment.cubic);
    for (size_t i = track.control_polygon.empty() ? 0 : 1; i < segment.control.size(); ++i) {
      track.control_polygon.push_back(segment.control[i].scaled * (1 / segment.control[i].weight));
    }
  }
  track.at = [spline, segments, times = std::move(times), keys = std::move(keys)](double time) {
    const double t = clamp(time, times.front(), times.back());
    const Window w{times, keys, segment_at(times, t)};
    switch (spline) {
      case Spline::catmull_rom: return catmull_rom(w, t);
      case Spline::bezier: return bezier(w, t);
      case Spline::bspline: return bspline(w, t);
      case Spline::rational: return segments[w.segment].at(w.share(0, 1, t));
      default: return slerp(w.key(0), w.key(1), w.share(0, 1, t));
    }
  };
  return track;
}

RotationTrack at_constant_speed(RotationTrack track, const std::vector<double>& knots) {
  constexpr int pieces = 256;
  std::vector<double> times{track.start};
  std::vector<double> lengths{0};
  for (size_t i = 1; i < knots.size(); ++i) {
    for (int piece = 1; piece <= pieces; ++piece) {
      const double t = mix(knots[i - 1], knots[i], static_cast<double>(piece) / pieces);
      lengths.push_back(lengths.back() + arc(track.at(times.back()), track.at(t)));
      times.push_back(t);
    }
  }
  if (lengths.back() == 0) return track;

  track.at = [at = track.at, times, lengths](double time) {
    const double wanted = lengths.back() * clamp((time - times.front()) / (times.back() - times.front()), 0, 1);
    const size_t i = segment_at(lengths, wanted);
    const Quaternion from = at(times[i]);
    const auto [early, late] =
        bisect(times[i], times[i + 1], 36, [&](double t) { return arc(from, at(t)) < wanted - lengths[i]; });
    return at((early + late) / 2);
  };
  return track;
}

}  // namespace beltrace
