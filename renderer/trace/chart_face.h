#pragma once

#include "trace/sign_search.h"

namespace beltrace::BELTRACE_SIMD {

/// The normal and the tag at a hit on a chart, in the body's space. The hit is on a face of the chart's solid, or
/// else on a fold of its map.
class ChartFace {
 public:
  /// `point` is in the solid, and the next three are there. `inward` is the ray's direction, or its opposite if it
  /// came from inside.
  ChartFace(const Points& point, const Vec3<Dual<Lanes>>& image, const Dual<Lanes>& field, const Tag<Lanes>& tag,
            const Points& inward)
      : image_(plain_point(image)),
        point_(point),
        inward_(inward),
        gradient_(unit_or_zero(field.gradient)),
        tag_(tag),
        per_stretch_(
            reciprocal(max(largest(max(max(abs(image.x.gradient), abs(image.y.gradient)), abs(image.z.gradient))),
                           budget::tiny_length))),
        jacobian_(image, per_stretch_) {
    // Newton's step to the face, by the way that moves the image least.
    const Points way = jacobian_.adjugate_times(times(jacobian_.cofactors, gradient_));
    foot_ = point - way * (field.value / dot(field.gradient, way));
  }

  /// The nearest point of the solid's own surface, if that is near.
  const Points& foot() const { return foot_; }

  /// Takes the image of the foot. The surface is within `near` of the point's own.
  std::pair<Points, Tag<Lanes>> settle(const Atlas::Page& page, double delta, const Points& foot_image,
                                       Lanes near) {
    const Lanes to_face = length(foot_image - image_);
    // By an edge or just behind a fold, the nearest face may be one by which the ray would leave.
    const Mask is_on_face = to_face < near && dot(face_normal(), inward_) < 0.0;
    const Mask is_flattened = abs(jacobian_.determinant) < largest(jacobian_.row_sizes()) * 0.25;
    Fold fold{};
    Mask is_by_fold = Mask::first(0), is_on_fold = is_by_fold;
    if (const Mask may_fold = !is_on_face || is_flattened; any(may_fold)) {
      fold = nearest_fold(page, delta);
      fold.distance = select(may_fold, fold.distance, far_away);
      is_by_fold =
          fold.distance < near && (!is_on_face || (fold.distance < to_face && dot(fold.normal, inward_) < 0.0));
    }
    if (any(is_by_fold)) {
      Evaluator<Dual<Lanes>> within(page.program, 1, Tagging::within);
      is_on_fold = is_by_fold && within(Dual<Lanes>::coordinates(fold.point)).value < 0.0;
      tag_ = select(is_on_fold, within.tags()[0], tag_);
    }
    // Where the map squeezes, a face that is near in the image may be far from the point.
    const Mask is_settled = is_on_face && length(foot_ - point_) < budget::slack * delta / page.scale;
    const Mask doubtful = page.program.has_poles ? !is_on_fold : !is_on_fold && !is_settled;
    const Mask found = any(doubtful) ? search_signs(page, delta, near, doubtful) : Mask::first(0);
    // Where a face meets a fold it is tangent to it, and its two sides are within δ of each other.
    const Points normal = unit_or_zero(face_normal());
    const Mask is_other_side =
        fold.distance < near && abs(dot(normal, fold.normal)) > 0.9 && dot(normal, inward_) > 0.0;
    return {select(is_on_fold || (is_by_fold && !found && !is_on_face), fold.normal,
                   select(is_other_side, -normal, normal)),
            tag_};
  }

 private:
  using Matrix = Vec3<Points>;  ///< By rows.

  struct Jacobian {
    Jacobian(const Vec3<Dual<Lanes>>& image, Lanes scale)
        : rows{image.x.gradient * scale, image.y.gradient * scale, image.z.gradient * scale},
          cofactors{cross(rows.y, rows.z), cross(rows.z, rows.x), cross(rows.x, rows.y)},
          determinant(dot(rows.x, cofactors.x)) {}

    Points adjugate_times(const Points& v) const {
      return cofactors.x * v.x + cofactors.y * v.y + cofactors.z * v.z;
    }

    /// The squared lengths of the cofactors' rows.
    Points row_sizes() const {
      return {length_squared(cofactors.x), length_squared(cofactors.y), length_squared(cofactors.z)};
    }

    Matrix rows, cofactors;
    Lanes determinant;
  };

  struct Fold {
    Points point, normal;
    Lanes distance;
  };

  static Points times(const Matrix& m, const Points& v) { return {dot(m.x, v), dot(m.y, v), dot(m.z, v)}; }
  static Points unit_or_zero(const Points& v) {
    const Lanes greatest = largest(abs(v));
    return select(greatest > budget::tiny && greatest < budget::huge_gradient, normalize(v / greatest),
                  splat(Lanes(0.0)));
  }

  Points face_normal() const { return times(jacobian_.cofactors, gradient_) * sign(jacobian_.determinant); }

  /// Looks along the ray's preimage for where it really crosses. At a jump or a pole even the gradient there is no
  /// guide. Returns the lanes in which it finds a crossing.
  Mask search_signs(const Atlas::Page& page, double delta, Lanes near, Mask wanted) {
    constexpr double most_squeeze = 50;
    const double own_delta = delta / page.scale;
    SignSearch signs(page.program, own_delta, page.size);
    const Points way = jacobian_.adjugate_times(inward_);
    const Lanes reach =
        min(near * per_stretch_ * length(way) / abs(jacobian_.determinant), most_squeeze * own_delta);
    const auto crossing =
        signs.crossing_near(point_, unit_or_zero(way) * sign(jacobian_.determinant), reach, wanted);
    if (!any(crossing.found)) return crossing.found;
    Evaluator<Dual<Lanes>> field(page.program, 1);
    const auto [value, gradient] = field(Dual<Lanes>::coordinates(crossing.point));
    const Mask is_smooth = abs(value) < largest(abs(gradient)) *
                                            (budget::near_searched * own_delta + budget::two_fields * page.size) &&
                           dot(gradient, crossing.inward) < 0.0;
    tag_ = select(crossing.found, field.tags()[0], tag_);
    gradient_ = select(crossing.found, unit_or_zero(gradient), gradient_);
    if (any(crossing.found && !is_smooth))
      gradient_ =
          select(crossing.found && !is_smooth, unit_or_zero(signs.normal_at(crossing, gradient_)), gradient_);
    jacobian_ = Jacobian(page.mapping(Dual<Lanes>::coordinates(select(crossing.found, crossing.point, point_))),
                         per_stretch_);
    return crossing.found;
  }

  /// At a fold the Jacobian takes one direction to nothing, and its cofactors take that to the normal. A hit that
  /// is δ from it is √δ away in that direction, so a second Jacobian is found, to say where the determinant is 0.
  Fold nearest_fold(const Atlas::Page& page, double delta) const {
    const auto& [x, y, z] = jacobian_.cofactors;
    const Points sizes = jacobian_.row_sizes();
    const Points kernel = unit_or_zero(select(sizes.x == largest(sizes), x, select(sizes.y >= sizes.z, y, z)));
    const double step = 0.25 * std::sqrt(delta / page.scale * page.size);
    const Jacobian other(page.mapping(Dual<Lanes>::coordinates(point_ + kernel * step)), per_stretch_);

    const Lanes change = jacobian_.determinant - other.determinant;
    const Mask is_curved = abs(change) > budget::cosine * budget::grain;
    const Lanes steps = select(is_curved, jacobian_.determinant / change, 0.0);
    const Points point = point_ + kernel * (steps * step);
    const Jacobian on_fold(page.mapping(Dual<Lanes>::coordinates(point)), per_stretch_);
    const Points normal = unit_or_zero(times(on_fold.cofactors, kernel));
    const Lanes slope = dot(normal, times(jacobian_.rows, kernel));
    const Lanes bend = dot(normal, times(other.rows, kernel)) - slope;
    const Lanes distance = abs(slope) * max(abs(steps), 1.0) * (0.5 * step) / per_stretch_;
    // A map that merely flattens its solid has two sides.
    return {point, normal * -sign(select(is_curved, bend, dot(normal, inward_))),
            select(is_curved || abs(slope) < budget::cosine, distance, far_away)};
  }

  Points image_, point_, inward_, gradient_;
  Tag<Lanes> tag_;
  Lanes per_stretch_;
  Jacobian jacobian_;  ///< Over its greatest entry.
  Points foot_;
};

}  // namespace beltrace::BELTRACE_SIMD
