#include "scene/camera.h"

#include "scene/rotations.h"

namespace beltrace {
namespace {

/// The subject fills this much of the picture's height or width.
constexpr double fill = 0.9;

/// How far back along `axes.z` from `target` the camera must be, for a view of these half extents at unit distance.
/// With `perspective` 0, it is how much an orthographic view must be scaled. Either the box or the ball may be the tighter.
double distance_to_fit(const Bounds& subject, const Vec& target, const Basis<double>& axes, const Vec2<double>& half,
                       double perspective, bool any_side) {
  const double narrow = min(half.x, half.y);
  const double by_ball = subject.reach(target) * std::hypot(1, narrow * perspective) / narrow;
  double by_box = 0;
  for (unsigned i = 0; i < 8; ++i) {
    const Vec p = axes.to_local(subject.corner(i) - target);
    by_box = max(by_box, p.z * perspective + max(abs(p.x) / half.x, abs(p.y) / half.y));
  }
  return any_side ? by_ball : min(by_ball, by_box);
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
        {"fov", "number", "30", "The vertical angle of a perspective view.", {0.001, 179}},
        {"height", "number", "", "The height of an orthographic view.", positive},
        {"zoom", "number", "1", "Magnifies the picture.", {1e-3, 1e6}},
        {"orbit", "number", "0", "Degrees to go round `look_at`, about `up`."},
        {"rotate", "rotation", "", "Turns the whole camera about `look_at`, after `orbit`."},
        {"aperture", "number", "0", "The lens's diameter, for depth of field.", not_negative},
        {"focus", "number", "", "The distance that is sharp; by default, that of `look_at`.", positive},
        {"shutter", "number", "0", "The shutter angle, for motion blur, centred on the frame's time. 180 is half a frame.", {0, 720}}}}};
  return family;
}

Camera read_camera(Reading& reading, const Fields& fields, const Bounds& subject, double aspect) {
  fields.exclusive({"position", "from"});
  const Vec target = fields.has("look_at") ? fields.vector("look_at") : subject.tightest_ball().centre;
  const Vec up = fields.direction("up");
  const bool placed = fields.has("position");
  Vec back = placed ? fields.vector("position") - target : fields.direction("from");
  if (length(back) <= 1e-12 * length(target)) {
    fields.error(fields.has("look_at") ? "look_at" : "position", "the camera looks at itself; make position and look_at differ");
    back = z_axis;
  }

  Camera camera{.axes = upright_basis(back, up), .orthographic = fields.is("projection", "orthographic")};
  if (fields.has("height") && !camera.orthographic) fields.error("height", "height is for an orthographic view; add projection: orthographic");
  const bool turns = fields["orbit"].is_map() || fields["orbit"].text.find("time") != std::string::npos || fields.has("rotate");
  const Quaternion orbit = Quaternion::turn(fields.angle("orbit"), up);
  const Quaternion turn = fields.has("rotate") ? read_rotation(reading, fields["rotate"]) * orbit : orbit;
  camera.axes = {rotate(camera.axes.x, turn), rotate(camera.axes.y, turn), rotate(camera.axes.z, turn)};

  const double tangent = std::tan(fields.angle("fov") / 2);
  const auto fit = [&](double half, double perspective) {
    return max(distance_to_fit(subject, target, camera.axes, {half * aspect * fill, half * fill}, perspective, turns), 1e-9);
  };
  const double distance = placed ? length(back) : camera.orthographic ? 3 * subject.reach(target) : fit(tangent, 1);
  camera.half_height = !camera.orthographic ? tangent : fields.has("height") ? fields.number("height") / 2 : fit(1, 0);
  camera.half_height /= fields.number("zoom");
  camera.position = target + camera.axes.z * distance;
  camera.lens_radius = fields.number("aperture") / 2;
  camera.focus = fields.has("focus") ? fields.number("focus") : distance;
  return camera;
}

}  // namespace beltrace
