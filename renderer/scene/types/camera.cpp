#include "scene/types/sections.h"

#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// The subject fills this much of the picture's height or width.
constexpr double fill = 0.86;

/// The middle of the subject's extent along these axes.
Vec middle_of(const Subject& subject, const Basis<double>& axes) {
  Bounds box;
  for (const Vec& p : subject.outline) box.include(axes.to_local(p));
  return axes.to_world((box.low + box.high) / 2);
}

double reach_of(const Subject& subject, const Vec& target) {
  double reach = 1e-9;
  for (const Vec& p : subject.outline) reach = max(reach, length(p - target));
  return reach;
}

/// How far back along `axes.z` from `target` the camera must be, for a view of these half extents at unit distance.
/// With `perspective` 0, it is how much an orthographic view must be scaled.
double distance_to_fit(const Subject& subject, const Vec& target, const Basis<double>& axes,
                       const Vec2<double>& half, double perspective) {
  double distance = 1e-9;
  for (const Vec& point : subject.outline) {
    const Vec p = axes.to_local(point - target);
    distance = max(distance, 1.02 * p.z * perspective + max(abs(p.x) / half.x, abs(p.y) / half.y));
  }
  return distance;
}

/// Perspective enlarges what is near, so the middle of the picture is not the middle of the subject. Each pass aims
/// at the middle of the last one's picture.
Vec aim_in_perspective(const Subject& subject, Vec target, const Basis<double>& axes, const Vec2<double>& half) {
  for (int pass = 0; pass < 12; ++pass) {
    const double distance = distance_to_fit(subject, target, axes, half, 1);
    Bounds picture;
    for (const Vec& point : subject.outline) {
      const Vec p = axes.to_local(point - target);
      picture.include(Vec{p.x, p.y, 0} * (distance / (distance - p.z)));
    }
    target += axes.to_world(picture.low + picture.high) * 0.25;
  }
  return target;
}

/// Whether the camera goes round, so that the subject must fit from any side.
bool goes_round(Evaluation& reader, const Properties& props) {
  const auto orbit_at = [&](double time) { return reader.at_time(time, [&] { return props.number("orbit"); }); };
  return props.has("rotate") || orbit_at(0) != orbit_at(0.37 * reader.duration()) || props["orbit"].is_map();
}

}  // namespace

const Family& camera_family() {
  static const Family family{
      {"camera",
       "What is left out is chosen to frame the objects over the whole animation.",
       {{"position", "vector", "", "Where it is."},
        {"look_at", "vector", "", "The middle of the picture; by default, the middle of the objects."},
        {"from", "direction", "[1, 0.62, 1.25]", "With no `position`, the side to look from."},
        {"up", "direction", "y", "Looking straight along it is fine."},
        {"projection", "perspective|orthographic", "perspective", "The kind of view."},
        {"fov", "number", "30", "The vertical angle of a perspective view.", between(0.001, 179)},
        {"height", "number", "", "The height of an orthographic view.", positive},
        {"zoom", "number", "1", "Magnifies the picture.", between(1e-3, 1e6)},
        {"orbit", "number", "0", "Degrees to go round `look_at`, about `up`."},
        {"rotate", "rotation", "", "Turns the whole camera about `look_at`, after `orbit`."},
        {"aperture", "number", "0", "The lens's diameter, for depth of field.", not_negative},
        {"focus", "number", "", "The distance that is sharp; by default, that of `look_at`.", positive},
        {"shutter", "number", "0",
         "The shutter angle, for motion blur, centred on the frame's time. 180 is half a frame.",
         between(0, 720)}}}};
  return family;
}

Camera read_camera(Evaluation& reader, const Properties& props, const std::function<const Subject&()>& subject,
                   double aspect, const CameraFit& least, CameraFit& used) {
  props.exclusive({"position", "from"});
  const Vec up = props.direction("up");
  const bool placed = props.has("position");
  const bool round = goes_round(reader, props);
  const Quaternion orbit = Quaternion::turn(props.angle("orbit"), up);
  const Quaternion turn = props.has("rotate") ? read_rotation(reader, props["rotate"]) * orbit : orbit;
  const auto looking_along = [&](const Vec& back) {
    return upright_basis(rotate(back, turn), rotate(upright_basis(back, up).y, turn));
  };

  const bool one_side = !placed && !round && !props["from"].is_map();
  const double tangent = std::tan(props.angle("fov") / 2);
  const bool orthographic = props.is("projection", "orthographic");
  Vec target = props.has("look_at") ? props.vector("look_at")
                                    : middle_of(subject(), one_side ? looking_along(props.direction("from"))
                                                                    : upright_basis(z_axis));
  if (one_side && !orthographic && !props.has("look_at")) {
    target = aim_in_perspective(subject(), target, looking_along(props.direction("from")),
                                {tangent * aspect * fill, tangent * fill});
  }
  Vec back = placed ? props.vector("position") - target : props.direction("from");
  if (placed && length(back) <= 1e-12 * length(target)) {
    props.error(props.has("look_at") ? "look_at" : "position",
                "the camera looks at itself; make position and look_at differ");
    back = z_axis;
  }
  Camera camera{.axes = looking_along(back), .orthographic = orthographic};
  if (props.has("height") && !camera.orthographic)
    props.error("height", "height is for an orthographic view; add projection: orthographic");

  const auto fit = [&](double half, double perspective) {
    if (!round)
      return distance_to_fit(subject(), target, camera.axes, {half * aspect * fill, half * fill}, perspective);
    const double narrow = half * fill * min(aspect, 1);
    return reach_of(subject(), target) * std::hypot(1, narrow * perspective) / narrow;
  };
  used = least;
  if (!placed) used.widen_to({camera.orthographic ? 3 * reach_of(subject(), target) : fit(tangent, 1)});
  if (camera.orthographic && !props.has("height")) used.widen_to({0, fit(1, 0)});
  const double distance = placed ? length(back) : used.distance;
  camera.half_height = !camera.orthographic  ? tangent
                       : props.has("height") ? props.number("height") / 2
                                             : used.half_height;
  camera.half_height /= props.number("zoom");
  camera.position = target + camera.axes.z * distance;
  camera.lens_radius = props.number("aperture") / 2;
  camera.focus = props.has("focus") ? props.number("focus") : distance;
  camera.look_at = target;
  camera.vertical = up;
  return camera;
}

}  // namespace beltrace
