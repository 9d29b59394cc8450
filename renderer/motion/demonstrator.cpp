#include "motion/demonstrator.h"

#include <algorithm>

namespace beltrace {
namespace {

/// The paper's limit is 0.1. The rest is for the unevenness of speed within one piece.
constexpr double axis_turn_a_frame = 0.095;
constexpr double axis_turn_a_piece = 0.004;
/// Nearer than this to ±1, a quaternion has no axis of its own.
constexpr double no_axis = 1e-7;
constexpr double frames_a_milestone = 4;

struct Moment {
  double track_time;
  BeltState state;
};

double angle_between(const Vec& a, const Vec& b) { return atan2(length(cross(a, b)), dot(a, b)); }

Moment moment_at(const std::function<Quaternion(double)>& track, double track_time, const Vec& last_axis) {
  const Quaternion q = track(track_time);
  const double sine = length(q.v);
  return {track_time, {sine > no_axis ? q.v / sine : last_axis, 2 * atan2(sine, q.w)}};
}

/// The farthest that the arc moves sideways. An arc that stops short of the equator moves less than its axis.
double swing(const BeltState& a, const BeltState& b) {
  return angle_between(a.axis, b.axis) * std::sin(min(max(a.twist, b.twist), pi) / 2);
}

}  // namespace

Station BeltState::station(double share, double length) const {
  const double angle = twist * share;
  const Vec steady = axis * axis.z;
  const double mean_cosine = angle > 0 ? std::sin(angle) / angle : 1;
  const double mean_sine = angle > 0 ? 2 * square(std::sin(angle / 2)) / angle : 0;
  return {(steady + (z_axis - steady) * mean_cosine + cross(axis, z_axis) * mean_sine) * (share * length),
          Quaternion::turn(angle, axis)};
}

std::function<Quaternion(double)> track_of_moves(std::vector<Vec> moves, double seconds, double pause) {
  std::vector<Quaternion> before{Quaternion{}};
  for (const Vec& move : moves) before.push_back(normalize(before.back() * from_rotation_vector(move)));
  return [moves = std::move(moves), before, seconds, pause](double time) {
    const double turn = floor(max(time, 0) / (pause + seconds));
    if (turn >= static_cast<double>(moves.size())) return before.back();
    const double share = clamp((time - turn * (pause + seconds) - pause) / seconds, 0, 1);
    const auto i = static_cast<size_t>(turn);
    return before[i] * from_rotation_vector(moves[i] * smoothstep(share));
  };
}

BeltState BeltMotion::at(const std::function<Quaternion(double)>& track, double time) {
  const double longest_step = limits_.frame_time / 4;
  if (milestones_.empty()) milestones_.push_back({0, 0, longest_step, moment_at(track, 0, z_axis).state});
  const Progress from =
      *(std::ranges::lower_bound(milestones_.begin() + 1, milestones_.end(), time, {}, &Progress::clock) - 1);
  Moment now{from.track_time, from.state};
  double clock = from.clock;
  double step = from.step;
  while (clock < time) {
    if (clock > milestones_.back().clock + frames_a_milestone * limits_.frame_time)
      milestones_.push_back({clock, now.track_time, step, now.state});
    const Moment next = moment_at(track, now.track_time + step, now.state.axis);
    const double sideways = swing(now.state, next.state);
    const bool sudden = sideways > axis_turn_a_piece;
    if (sudden && step > 1e-11 * (1 + now.track_time)) {
      step /= 2;
      continue;
    }
    const double needed = max(step / limits_.catch_up, sideways / axis_turn_a_frame * limits_.frame_time);
    const double arrival = max(clock + needed, next.track_time);
    if (arrival >= time) {
      const double share = (time - clock) / (arrival - clock);
      if (!sudden) return moment_at(track, now.track_time + step * share, now.state.axis).state;
      // At -1 every axis gives the same tag. Between opposite axes, such as k and -k, go by i, as in figure 4.
      const Vec normal = cross(now.state.axis, next.state.axis);
      const Vec about = length(normal) > 1e-6 ? normalize(normal) : Basis<double>::around(now.state.axis).y;
      const double angle = angle_between(now.state.axis, next.state.axis) * share;
      return {rotate(now.state.axis, Quaternion::turn(angle, about)),
              mix(now.state.twist, next.state.twist, share)};
    }
    clock = arrival;
    now = next;
    step = min(2 * step, longest_step);
  }
  return now.state;
}

}  // namespace beltrace
