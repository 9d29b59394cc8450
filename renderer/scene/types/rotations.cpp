#include "scene/types/rotations.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "motion/cubic_spline.h"
#include "scene/properties.h"

namespace beltrace {
namespace {

constexpr size_t euler_spline = 5;

/// One orientation, with how it was written if that says more than the quaternion.
struct Pose {
  Quaternion q;
  std::optional<Vec> axis{};
  double angle = 0;
  std::optional<Vec> euler{};
  std::string order{};
};

/// `order` is wxyz or xyzw.
Quaternion read_components(Evaluation& evaluation, const Value& value, std::string_view order) {
  const std::vector<double> c = evaluation.numbers(value, 4);
  const Quaternion q =
      order == "wxyz" ? Quaternion{c[0], {c[1], c[2], c[3]}} : Quaternion{c[3], {c[0], c[1], c[2]}};
  if (length(q) > 1e-12) return normalize(q);
  evaluation.problems.error(value.where, "a zero quaternion is no rotation; for none, write {wxyz: [1, 0, 0, 0]}");
  return {};
}

/// To three digits, as people type them.
Quaternion read_matrix(Evaluation& evaluation, const Value& value) {
  const auto refuse = [&](const std::string& why) {
    evaluation.problems.error(value.where, "this matrix is no rotation: " + why);
    return Quaternion();
  };
  const auto has_three = [](const ValuePtr& row) { return row->is_list() && row->items.size() == 3; };
  if (value.items.size() != 3 || !std::ranges::all_of(value.items, has_three))
    return refuse("give three rows of three numbers; a move goes in `translate`");
  std::array<Vec, 3> columns;
  for (int i = 0; i < 9; ++i) columns.at(i % 3)[i / 3] = evaluation.number(*value.items[i / 3]->items[i % 3]);
  constexpr double slack = 2e-3;
  for (size_t i = 0; i < 3; ++i) {
    if (!(abs(length(columns[i]) - 1) < slack))
      return refuse(fmt::format("column {} has length {:.4g}, and not 1; a stretch goes in `scale`", i + 1,
                                length(columns[i])));
  }
  for (size_t i = 0; i < 3; ++i) {
    if (const double cosine = dot(columns[i], columns[(i + 1) % 3]); abs(cosine) > slack) {
      return refuse(fmt::format("columns {} and {} are {:.4g}° apart, and not 90°; check its signs and digits",
                                i + 1, (i + 1) % 3 + 1, degrees(std::acos(clamp(cosine, -1, 1)))));
    }
  }
  if (dot(cross(columns[0], columns[1]), columns[2]) < 0)
    return refuse("its determinant is -1, so it mirrors; negate a column, and mirror with a negative `scale`");
  return normalize(Quaternion::of({columns[0], columns[1], columns[2]}));
}

Pose read_pose(Evaluation& evaluation, const Value& value) {
  if (value.is_list() || value.find("keys") != nullptr) return {read_rotation(evaluation, value)};
  const Properties props(evaluation, value, rotation_family());
  props.exclusive({"axis", "wxyz", "xyzw", "euler", "matrix", "from"});
  for (const auto& [key, partner] : {std::pair{"angle", "axis"},
                                     {"axis", "angle"},
                                     {"order", "euler"},
                                     {"from", "to"},
                                     {"to", "from"},
                                     {"spline", "keys"},
                                     {"speed", "keys"},
                                     {"spacing", "keys"},
                                     {"span", "keys"},
                                     {"ease", "keys"}}) {
    if (props.has(key) && !props.has(partner))
      props.error(key, quote(key) + " needs " + quote(partner) + " beside it; add that");
  }
  if (props.has("axis") && props.has("angle")) {
    const Vec axis = props.direction("axis");
    const double angle = props.angle("angle");
    return {Quaternion::turn(angle, axis), axis, angle};
  }
  for (const std::string_view order : {"wxyz", "xyzw"}) {
    if (props.has(order)) return {read_components(evaluation, props[order], order)};
  }
  if (props.has("matrix")) return {read_matrix(evaluation, props["matrix"])};
  if (props.has("from") && props.has("to"))
    return {Quaternion::between(props.direction("from"), props.direction("to"))};
  if (!props.has("euler")) return {};
  const std::string order = props.choice_text("order", props["order"]);
  const Vec angles = props.vector("euler") * radians(1);
  return {.q = Quaternion::euler(angles, order), .euler = angles, .order = order};
}

/// Each angle on its own, which is what shows gimbal lock.
RotationTrack euler_track(const Properties& props, const std::vector<double>& times,
                          const std::vector<Pose>& poses) {
  RotationTrack track{.start = times.front(), .end = times.back()};
  std::vector<Vec> angles;
  for (const Pose& pose : poses) {
    if (!pose.euler || pose.order != poses[0].order) {
      props.error("spline",
                  "this spline needs every key as {euler: [...]}, in one order; rewrite the keys, or use slerp");
      return track;
    }
    angles.push_back(*pose.euler);
    track.keys.push_back(pose.q);
  }
  track.at = [times, angles, order = poses[0].order](double time) {
    if (times.size() == 1) return Quaternion::euler(angles[0], order);
    const auto [i, share] = place_among(times, time);
    return Quaternion::euler(mix(angles[i], angles[i + 1], share), order);
  };
  return track;
}

/// Gives each key the sign that continues from the last, and adds keys where one axis turns over 180°.
RotationTrack quaternion_track(const Properties& props, Spline spline, std::vector<double>& times,
                               const std::vector<Pose>& poses) {
  std::vector<double> knots{times[0]};
  std::vector<Quaternion> path{poses[0].q};
  std::vector<Quaternion> keys = path;
  for (size_t i = 1; i < poses.size(); ++i) {
    const Pose& from = poses[i - 1];
    const Pose& to = poses[i];
    const double alignment = from.axis && to.axis ? dot(*from.axis, *to.axis) : 0;
    if (to.axis && abs(alignment) > 1 - 1e-12) {
      const double turn = to.angle - from.angle * sign(alignment);
      const int pieces = abs(turn) <= pi + 1e-9 ? 1 : static_cast<int>(std::ceil(abs(turn) / (pi / 2)));
      if (path.size() + pieces > 100'000 + i) {
        props.error("keys",
                    "these keys turn over 25,000 times; key the angle instead, as {axis, angle: {keys: ...}}");
        return {};
      }
      for (int piece = 1; piece <= pieces; ++piece) {
        knots.push_back(mix(times[i - 1], times[i], 1.0 * piece / pieces));
        path.push_back(Quaternion::turn(turn * piece / pieces, *to.axis) * keys.back());
      }
    } else {
      knots.push_back(times[i]);
      path.push_back(nearest_sign(to.q, path.back()));
    }
    keys.push_back(path.back());
  }
  RotationTrack track = spline_track(spline, knots, path);
  track.keys = keys;
  return track;
}

/// Angles that merely wrap round, as from 179° to -179°, do mean the short way.
bool loses_a_turn(const Pose& from, const Pose& to) {
  if (!from.euler || !to.euler) return false;
  const Vec change = abs(*to.euler - *from.euler) * degrees(1);
  return std::ranges::any_of(std::array{change.x, change.y, change.z},
                             [](double angle) { return angle > 180.001 && !(angle > 300 && angle < 359.999); });
}

/// Times for keys that have none, after Johnstone and Williams. A key that repeats the one before is dropped.
std::vector<double> spaced_times(const Properties& props, std::vector<Pose>& poses, double end) {
  std::vector<double> times{0};
  std::vector<Pose> kept{poses[0]};
  for (const Pose& pose : std::span(poses).subspan(1)) {
    const Pose& last = kept.back();
    const double alignment = last.axis && pose.axis ? dot(*last.axis, *pose.axis) : 0;
    const double apart = abs(alignment) > 1 - 1e-12 ? abs(pose.angle - last.angle * sign(alignment)) / 2
                                                    : arc(last.q, nearest_sign(pose.q, last.q));
    if (apart < 1e-9 && !props.is("spacing", "even")) continue;
    times.push_back(times.back() + std::array{apart, sqrt(apart), 1.0}.at(props.choice<size_t>("spacing")));
    kept.push_back(pose);
  }
  Vec2<double> span = props.has("span") ? props.pair("span") : Vec2<double>{0, end};
  if (!(span.y > span.x)) {
    props.error("span", "the keys have no time to spread over; give `span: [from, to]`, with from first");
    span = {0, 1};
  }
  const double total = max(times.back(), 1e-300);
  for (double& time : times) time = mix(span.x, span.y, time / total);
  poses = std::move(kept);
  return times;
}

/// Returns their times. Keys with none are spread from 0 to `end`.
std::vector<double> read_keys(Evaluation& evaluation, const Properties& props, double end,
                              std::vector<Pose>& poses) {
  const std::vector<ValuePtr>& keys = props["keys"].items;
  if (!keys.empty() && std::ranges::all_of(keys, &Value::is_map)) {
    for (const ValuePtr& key : keys) poses.push_back(read_pose(evaluation, *key));
    return spaced_times(props, poses, end);
  }
  for (const std::string_view key : {"spacing", "span"}) {
    if (props.has(key)) props.error(key, quote(key) + " is for keys with no times; remove it, or them");
  }
  std::string_view column = "values";
  for (const std::string_view order : {"wxyz", "xyzw"})
    column = props["keys"].find(order) != nullptr ? order : column;
  std::vector<double> times;
  for (const auto& [time, pose] : evaluation.key_list(props["keys"], column)) {
    times.push_back(time);
    poses.push_back(column == "values" ? read_pose(evaluation, *pose)
                                       : Pose{read_components(evaluation, *pose, column)});
  }
  return times;
}

RotationTrack keyed_track(Evaluation& evaluation, const Value& value, double end) {
  const Properties props(evaluation, value, rotation_family());
  props.exclusive({"keys", "axis", "angle", "wxyz", "xyzw", "euler", "order", "matrix", "from", "to"});
  std::vector<Pose> poses;
  std::vector<double> times = read_keys(evaluation, props, end, poses);
  const auto spline = props.choice<size_t>("spline");
  const bool constant = props.is("speed", "constant");
  const bool smooth = props.is("ease", "smooth");
  if (poses.empty()) return {};
  for (size_t i = 1; i < poses.size() && spline != euler_spline; ++i) {
    if (!loses_a_turn(poses[i - 1], poses[i])) continue;
    evaluation.warn(
        (props["keys"].is_list() ? *props["keys"].items[i] : props["keys"]).where,
        "an Euler angle changes by over 180° here, but keys take the short way; to turn all the way, add "
        "`spline: euler`");
    break;
  }

  RotationTrack track = spline == euler_spline ? euler_track(props, times, poses)
                                               : quaternion_track(props, static_cast<Spline>(spline), times, poses);
  if (times.size() < 2) return track;
  if (constant) {
    // Pieces short enough that a turn of many circles is measured too.
    std::vector<double> knots{times[0]};
    for (size_t i = 1; i < times.size(); ++i) {
      const int pieces = 1 + static_cast<int>(min(abs(poses[i].angle - poses[i - 1].angle) / 100, 2000));
      for (int piece = 1; piece <= pieces; ++piece)
        knots.push_back(mix(times[i - 1], times[i], 1.0 * piece / pieces));
    }
    track = at_constant_speed(std::move(track), knots);
    times.erase(times.begin() + 1, times.end() - 1);
  }
  if (smooth) {
    track.at = [at = track.at, times](double time) {
      const auto [i, share] = place_among(times, time);
      return at(mix(times[i], times[i + 1], smoothstep(share)));
    };
  }
  return track;
}

/// `pose_at` evaluates a rotation that has no keys of its own, at a value of the track's parameter.
SharedTrack track_over(Evaluation& evaluation, const Value& value, double end,
                       const std::function<Quaternion(const Value&, double)>& pose_at) {
  const auto shared = [](RotationTrack track) { return std::make_shared<const RotationTrack>(std::move(track)); };
  if (value.find("keys") != nullptr)
    return evaluation.remember<RotationTrack>(
        value, [&] { return keyed_track(evaluation, value, end); }, end);
  if (!value.is_list()) return shared({[&value, pose_at](double t) { return pose_at(value, t); }, 0, end});
  RotationTrack product{.end = value.items.empty() ? end : 0};
  std::vector<SharedTrack> factors;
  for (const ValuePtr& item : value.items) {
    if (item->is_scalar()) {
      evaluation.problems.error(
          value.where, "bare numbers are no rotation; write {euler: [x, y, z]}, {axis, angle} or {wxyz: [...]}");
      return shared(product);
    }
    factors.push_back(track_over(evaluation, *item, end, pose_at));
    product.start = min(product.start, factors.back()->start);
    product.end = max(product.end, factors.back()->end);
  }
  product.at = [factors](double t) {
    Quaternion q;
    for (const SharedTrack& factor : factors) q = factor->at(t) * q;
    return q;
  };
  return shared(std::move(product));
}

}  // namespace

const Family& rotation_family() {
  static const Family family{
      {"rotation",
       "One of `{axis, angle}`, `{wxyz}`, `{xyzw}`, `{euler, order}`, `{matrix}`, `{from, to}` or `{keys, ...}`; "
       "or a list of rotations, "
       "applied first to last.",
       {{"axis", "direction", "", "The axis, by the right-hand rule."},
        {"angle", "number", "", "Degrees. 720 is two turns."},
        {"wxyz", "number[]", "", "A quaternion, real part first. It is normalised."},
        {"xyzw", "number[]", "", "The same, real part last."},
        {"euler", "vector", "", "Degrees about the fixed x, y and z axes."},
        {"order", "xyz|xzy|yxz|yzx|zxy|zyx", "xyz", "The order in which the Euler turns apply."},
        {"matrix", "any", "", "Three rows. It turns column vectors, so its columns are where x, y and z go."},
        {"from", "direction", "", "The least turn takes this direction"},
        {"to", "direction", "", "to this one. Between opposites it is some half turn."},
        {"keys", "any", "",
         "`[[time, rotation], ...]`, `columns`, or the rotations alone. Keys take the short way, except that "
         "successive "
         "`{axis, angle}` keys on one axis turn by the difference of their angles."},
        {"spline", "slerp|catmull_rom|bezier|bspline|rational|euler", "slerp",
         "`catmull_rom` and `bezier` are C¹. `rational` and `bspline` are C², and `bspline` meets only its end "
         "keys. `euler` interpolates each Euler angle on its own."},
        {"spacing", "arc|root|even", "arc",
         "Keys with no times are spaced by the arcs between them on S³, by the square roots of those, or evenly."},
        {"span", "pair", "",
         "The times of the first and the last of such keys; by default, the shot's start and end."},
        {"speed", "keyed|constant", "keyed",
         "`constant` goes by arc length from the first key's time to the last's."},
        {"ease", "linear|smooth", "linear",
         "`smooth` starts and stops gently at each key, or only at the ends if the speed is constant."}}}};
  return family;
}

SharedTrack read_track(Evaluation& evaluation, const Value& value) {
  return track_over(evaluation, value, evaluation.duration(), [&evaluation](const Value& pose, double time) {
    return evaluation.at_time(time, [&] { return read_pose(evaluation, pose).q; });
  });
}

Quaternion read_rotation(Evaluation& evaluation, const Value& value) {
  if (!value.is_list() && value.find("keys") == nullptr) return read_pose(evaluation, value).q;
  return read_track(evaluation, value)->at(evaluation.time());
}

SharedTrack read_shell_path(Evaluation& evaluation, const Value& value) {
  return track_over(evaluation, value, 1, [&evaluation](const Value& pose, double w) {
    const Evaluation::Names depth(evaluation, "w", w);
    return read_pose(evaluation, pose).q;
  });
}

Vec read_turn(Evaluation& evaluation, const Value& value) {
  const Pose pose = read_pose(evaluation, value);
  return pose.axis ? *pose.axis * pose.angle : rotation_vector(pose.q);
}

}  // namespace beltrace
