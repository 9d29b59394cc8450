#pragma once

#include "trace/body.h"
#include "trace/preimage.h"

namespace beltrace::BELTRACE_SIMD {

/// One step for a ray and a box of a chart's solid: it finds where the ray's preimage may be in the solid, and
/// where it surely is, and then shrinks the box to the first, or halves it.
///
/// A ray *outside* seeks the least t that is solid. Each sure point lowers `limit`, and it ends when no box is left
/// before that. If a sure stretch holds its very start, it is inside.
///
/// A ray *inside* asks whether the point at `from` is solid. Each sure stretch that holds it moves it to δ past its
/// own end, and boxes that begin later wait. It has left the solid when no box is left at `from`.
class CellStepper {
 public:
  struct Region {
    Points centre, half;
    Lanes near, far;  ///< Its image's place on the ray.
  };

  struct State {
    Points closest, direction;
    Lanes from, limit, end;
    Lanes inside;      ///< 1 or 0.
    Lanes sure;        ///< Outside, the least t that is proved to be solid, or `end`.
    Lanes hit;         ///< The best guess at where the surface is,
    Points hit_point;  ///< its point in the chart,
    Lanes hit_item;    ///< and its cell. -1 if there is none yet.

    Lanes item;           ///< The cell that it is working on,
    Points centre, half;  ///< and the box within that. If half.x is negative, it is the whole cell.
  };

  struct Reading {
    Atlas::Item<Lanes> cell;
    Points widened;  ///< Boxes overlap, so that a sure stretch can reach from one into the next.
    Points core;     ///< The box itself, in units of the widened one.
    Preimage line;
    Stretch may, sure;
    Lanes reach;  ///< The field is read for s within this of 0.
    Mask is_grain, is_fine, is_sharp;
  };

  struct Outcome {
    Mask went_inside;
    Mask has_first, has_second;
    Region first, second;  ///< What is left of the box. The first is the nearer.
  };

  CellStepper(const Body& body, Query query)
      : atlas_(*body.atlas),
        delta_(body.delta),
        ray_rounding_(budget::along_ray * body.size),
        any_hit_(query == Query::any) {}

  /// The points at which the map is wanted.
  Vec3<BoxForm<Lanes>> box(State& s, Reading& r) const {
    r.cell = atlas_.item(to_index(s.item));
    r.cell.rounding = r.cell.rounding + ray_rounding_;
    const Mask is_whole = s.half.x < 0.0;
    s.centre = select(is_whole, r.cell.centre, s.centre);
    s.half = select(is_whole, r.cell.half, s.half);
    const Points h = r.widened = s.half * widening + splat(r.cell.finest);
    r.core = {s.half.x / h.x, s.half.y / h.y, s.half.z / h.z};
    return box_around(s.centre, h);
  }

  /// Takes the map's form over box(), and returns the points at which the field is wanted.
  Vec3<AffineForm<Lanes>> aim(const State& s, const Vec3<BoxForm<Lanes>>& image, Reading& r) const {
    const Points h = r.widened, core = r.core;
    Preimage& line = r.line = Preimage(image, r.cell.rounding, s.closest, s.direction);
    const Lanes error = spread(error_of(image)) + r.cell.rounding;
    const Lanes grain = max(budget::grain * delta_, r.cell.rounding * 3.0);
    // A box is not small until it is so in the solid too, for a map may flatten it.
    const Lanes extent = image.x.radius() + image.y.radius() + image.z.radius() + r.cell.rounding +
                         largest(s.half) * r.cell.scale * 0.05;
    // Nor is there any use in halving the other sides, if the error comes of one that floats cannot halve.
    const Mask is_least =
        largest(s.half) <= r.cell.finest || (smallest(s.half) <= r.cell.finest && !(extent > error * 2.0));
    r.is_grain = extent < grain || is_least;
    r.is_fine = error < grain || r.is_grain;
    r.is_sharp = error < grain * (1 / budget::grain);
    line.is_met = line.is_met && line.near <= s.limit && line.far >= s.from && !(is_least && !r.is_sharp);
    if (any(r.is_grain)) collapse(line, r.is_grain, s.from);

    r.may = line.within(core + line.width);
    line.clip(r.may, s.from, s.limit);
    line.is_met = line.is_met && r.may.exists();
    const Lanes middle = select(line.is_met, (r.may.low + r.may.high) * 0.5, 0.0);
    const Lanes half = select(line.is_met, (r.may.high - r.may.low) * 0.5, 0.0);
    // A point of the line itself will do for a sure one, if its image is within a grain of the ray.
    const Stretch sure = line.within(splat(Lanes(1.0)) - select(r.is_fine, splat(Lanes(0.0)), line.width));
    line.shift(middle);
    r.reach = half * widening;
    r.may = {-half, half};
    r.sure = {max(sure.low - middle, -r.reach), min(sure.high - middle, r.reach)};

    const auto coordinate = [&](Lanes Points::*axis) -> AffineForm<Lanes> {
      const Mask is_narrow = line.width.*axis < core.*axis;
      return {s.centre.*axis + select(is_narrow, line.through.*axis * h.*axis, 0.0),
              select(is_narrow, line.along.*axis * r.reach * h.*axis, 0.0),
              select(r.is_grain, 0.0, select(is_narrow, line.width.*axis, 1.0) * h.*axis)};
    };
    return {coordinate(&Points::x), coordinate(&Points::y), coordinate(&Points::z)};
  }

  /// Takes the field at those points.
  void advance(State& s, Reading& r, const AffineForm<Lanes>& field, Outcome& out) const {
    const Lanes slope = field.slope / max(r.reach, budget::least_slope);
    const Lanes error = field.error + abs(field.centre) * budget::along_ray;
    r.may.keep_under(field.centre - error, slope);
    r.sure.keep_under(field.centre + error, slope);
    const Mask is_solid = r.line.is_met && r.sure.exists() && abs(field.centre) + error < budget::huge_gradient;
    out.went_inside = Mask::first(0);
    if (any(is_solid)) out.went_inside = take_sure(s, r, is_solid, -field.centre / slope, slope);

    r.line.clip(r.may, s.from, s.limit);
    const Mask waits = s.inside > 0.0 && r.line.near > s.from;
    const Mask lives = r.line.is_met && r.may.exists() && r.line.near <= s.limit && r.line.far >= s.from &&
                       (!r.is_grain || waits) && !out.went_inside;
    divide(s, r, lives, out);
  }

 private:
  static constexpr double widening = 1.15;

  struct Corners {
    Points low, high;
  };

  /// A grain counts as its centre.
  static void collapse(Preimage& line, Mask is_grain, Lanes from) {
    const Points zero = splat(Lanes(0.0));
    line.through = select(is_grain, zero, line.through);
    line.along = select(is_grain, zero, line.along);
    line.width = select(is_grain, splat(Lanes(2.0)), line.width);
    line.t = select(is_grain, max(line.near, from), line.t);
    line.pace = select(is_grain, 0.0, line.pace);
    line.blur = select(is_grain, line.far - line.near, line.blur);
  }

  /// `root` is where the middle of the field's band is 0. Returns the rays that turn out to start inside.
  Mask take_sure(State& s, const Reading& r, Mask is_solid, Lanes root, Lanes slope) const {
    const Lanes doubt = select(r.is_fine, 0.0, r.line.blur);
    const Lanes first = r.line.t_at(r.sure.low) + doubt, last = r.line.t_at(r.sure.high) - doubt;
    const Mask was_inside = s.inside > 0.0;
    const Mask holds_start = is_solid && first <= s.from && last >= s.from;
    const Mask is_nearer = is_solid && !was_inside && first > s.from && last >= s.from && first < s.sure;

    // The guess is the root, but no farther from what is sure than will go unsearched.
    const Lanes delta = max(Lanes(delta_), r.cell.rounding * 4.0);
    const Lanes spare = delta / max(r.line.pace, budget::tiny_length);
    const Lanes entry = select(slope < 0.0, clamp(root, max(r.sure.low - spare, -r.reach), r.sure.low), r.sure.low);
    const Lanes exit =
        select(slope > 0.0, clamp(root, r.sure.high, min(r.sure.high + spare, r.reach)), r.sure.high);
    const Lanes place = select(holds_start, exit, entry);
    const Mask is_new = holds_start || is_nearer;
    const Lanes guess = r.line.t_at(place);
    s.hit = select(holds_start, min(guess, last + delta),
                   select(is_nearer, max(guess, max(first - delta, s.from)), s.hit));
    s.hit_point = select(is_new, s.centre + r.line.at(place) * r.widened, s.hit_point);
    s.hit_item = select(is_new, s.item, s.hit_item);

    // A wide band's point may be well off the ray, so it leaves room for a narrow one to have the last word.
    const Lanes limit =
        any_hit_ ? s.from : max(first + select(r.is_sharp, -budget::not_nearer, Lanes(1.0)) * delta, s.from);
    s.sure = select(is_nearer, min(select(r.is_sharp, first, first + delta), s.sure), s.sure);
    s.limit = select(holds_start, s.end, select(is_nearer, min(limit, s.limit), s.limit));
    s.from = select(holds_start, select(r.is_sharp, last + delta, max(last - delta, s.from)), s.from);
    s.inside = select(holds_start, 1.0, s.inside);
    return holds_start && !was_inside;
  }

  static Corners around(const Preimage& line, const Stretch& stretch, const Corners& within) {
    const Points a = line.at(stretch.low), b = line.at(stretch.high);
    return {max(min(a, b) - line.width, within.low), min(max(a, b) + line.width, within.high)};
  }

  static void divide(const State& s, const Reading& r, Mask lives, Outcome& out) {
    const Preimage& line = r.line;
    const Points h = r.widened, core = r.core;
    const Corners whole = around(line, r.may, {-core, core});
    const auto fill = [&](Region& region, const Stretch& stretch, const Corners& box) {
      region = {s.centre + (box.low + box.high) * h * 0.5, (box.high - box.low) * h * 0.5,
                max(line.t_at(stretch.low) - line.blur, line.near),
                min(line.t_at(stretch.high) + line.blur, line.far)};
      return stretch.exists() && smallest(region.half) >= 0.0;
    };
    out.has_first = lives && fill(out.first, r.may, whole);
    const Points sides = (out.first.half - splat(r.cell.finest)) * r.cell.per_half;
    const Lanes longest = largest(sides);
    const Mask halves =
        out.has_first && !r.is_grain && longest > largest((s.half - splat(r.cell.finest)) * r.cell.per_half) * 0.6;
    out.has_second = halves;
    if (!any(halves)) return;

    const Mask in_x = halves && sides.x == longest, in_y = halves && !in_x && sides.y == longest;
    const Mask in_z = halves && !in_x && !in_y;
    const auto chosen = [&](const Points& p) { return select(in_x, p.x, select(in_y, p.y, p.z)); };
    const Points cut = (whole.low + whole.high) * 0.5;
    const auto take_half = [&](Region& region, Mask is_lower) {
      const Lanes side = select(is_lower, Lanes(1.0), -1.0);
      Stretch stretch = r.may;
      stretch.keep_under(select(halves, chosen(line.through - cut) * side - chosen(line.width), -1.0),
                         select(halves, chosen(line.along) * side, 0.0));
      const auto cut_if = [&](Mask wanted, const Points& p) {
        return Points{select(wanted && in_x, cut.x, p.x), select(wanted && in_y, cut.y, p.y),
                      select(wanted && in_z, cut.z, p.z)};
      };
      return fill(region, stretch,
                  around(line, stretch, {cut_if(!is_lower, whole.low), cut_if(is_lower, whole.high)}));
    };
    const Mask rises = chosen(line.along) >= 0.0;
    out.has_first = out.has_first && take_half(out.first, rises);
    out.has_second = halves && take_half(out.second, !rises);
  }

  const Atlas& atlas_;
  double delta_, ray_rounding_;
  bool any_hit_;
};

}  // namespace beltrace::BELTRACE_SIMD
