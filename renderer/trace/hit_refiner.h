#pragma once

#include <optional>

#include "trace/sign_search.h"

namespace beltrace::BELTRACE_SIMD {

/// A hit is only within 2δ of the surface. Where the field there does not look like a surface, this moves the hit
/// along its ray to where it does: by a step of Newton's method, or failing that by a search of signs.
class HitRefiner {
 public:
  struct Place {
    Points position;  ///< In the world.
    Dual<Lanes> value;
    Tag<Lanes> tag;
  };

  explicit HitRefiner(const Body& body)
      : body_(body),
        near_(body.delta * (body.is_smooth ? budget::near_smooth : budget::near_rough) +
              budget::along_ray * body.size),
        maybe_pole_(Mask::first(body.program.has_poles ? lane_count : 0)) {}

  /// `side` is 1 for a ray from outside, -1 for one from inside, and 0 if the hit is exact.
  void refine(Place& hit, const Points& direction, Lanes distance, Lanes side) {
    const Points heading = body_.turned(body_.before_turn.vector(direction));
    // A ray that clips an edge may be nearest to the face by which it would leave. Glass would then be left twice.
    const Mask faces_away = dot(hit.value.gradient, heading) * side > 0.0;
    Mask doubtful = maybe_pole_ || faces_away || !is_near_surface(hit.value, near_);
    if (!any(doubtful)) return;
    const Lanes speed = length(heading);
    const Line line{body_.local_point(hit.position), heading / speed, direction / speed};
    if (!body_.program.has_poles) doubtful = doubtful && !step_closer(hit, line, side, doubtful && !faces_away);
    if (!any(doubtful)) return;
    const Lanes rounding =
        (distance + largest(abs(hit.position))) * (budget::along_ray * body_.squeeze) + budget::field * body_.size;
    search(hit, line, rounding, doubtful);
    hit.tag.second_nearest =
        select(doubtful, 0.0, hit.tag.second_nearest);  // The gradient may not be the leaf's own there.
  }

 private:
  /// The ray from the hit on, in the body's space.
  struct Line {
    Points start, direction;
    Points in_world;  ///< What a unit along it is there.
  };

  /// Whether the value and the gradient speak of a surface within `reach`.
  static Mask is_near_surface(const Dual<Lanes>& value, double reach) {
    const Lanes steepest = largest(abs(value.gradient));
    return abs(value.value) <= steepest * reach && steepest > 0.0 && steepest < budget::huge_gradient;
  }

  /// Its position is left to the caller.
  Place field_at(const Points& p) {
    if (!field_) field_.emplace(body_.program, 1);
    const Dual<Lanes> value = (*field_)(Dual<Lanes>::coordinates(p));
    return {{}, value, field_->tags()[0]};
  }

  static void take_field(Place& hit, const Place& other, Mask taken) {
    hit.value = select(taken, other.value, hit.value);
    hit.tag = select(taken, other.tag, hit.tag);
  }

  /// Returns the lanes that this settles.
  Mask step_closer(Place& hit, const Line& line, Lanes side, Mask wanted) {
    const Lanes step = -hit.value.value / dot(hit.value.gradient, line.direction);
    const Mask short_step = wanted && abs(step) < budget::slack * body_.delta;
    if (!any(short_step)) return short_step;
    const Place there = field_at(line.start + line.direction * select(short_step, step, 0.0));
    const Mask settled = short_step && is_near_surface(there.value, near_) &&
                         !(dot(there.value.gradient, line.direction) * side > 0.0);
    take_field(hit, there, settled);
    hit.position = select(settled, hit.position + line.in_world * step, hit.position);
    return settled;
  }

  void search(Place& hit, const Line& line, Lanes rounding, Mask wanted) {
    SignSearch signs(body_.program, body_.delta, body_.size);
    const auto crossing = signs.crossing_near(line.start, line.direction, rounding, wanted);
    hit.position = select(crossing.found, hit.position + line.in_world * crossing.beyond, hit.position);

    // Beside an edge, the field on one side of the surface may be that of the other face.
    Mask rough = crossing.found;
    const auto try_at = [&](const Points& p, Mask regardless) {
      const Place there = field_at(p);
      const Mask smooth =
          is_near_surface(there.value, budget::near_searched * body_.delta + budget::two_fields * body_.size) &&
          !(maybe_pole_ && dot(there.value.gradient, crossing.inward) > 0.0);
      take_field(hit, there, rough && (smooth || regardless));
      rough = rough && !smooth;
    };
    if (any(rough)) try_at(crossing.point, rough);
    if (any(rough)) try_at(crossing.within, Mask::first(0));
    if (any(rough))
      hit.value.gradient = select(rough, signs.normal_at(crossing, hit.value.gradient), hit.value.gradient);
  }

  const Body& body_;
  double near_;
  Mask maybe_pole_;  ///< At a pole the gradient points into the solid.
  std::optional<Evaluator<Dual<Lanes>>> field_;
};

}  // namespace beltrace::BELTRACE_SIMD
