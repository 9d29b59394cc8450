#include "mesh/draw_curve.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "mesh/strands.h"
#include "system/threads.h"

namespace beltrace {
namespace {

/// As it is seen in three dimensions, with the knots that the style asks for.
Curve curve_of(CurvePath path, const CurveStyle& style) {
  const double from = path.knots.front(), to = path.knots.back();
  const auto at = [&style, at = std::move(path.at), span = to - from](double t) -> std::optional<CurvePoint> {
    const std::optional<CurvePath::Point> point = at(t);
    if (!point) return std::nullopt;
    const View4& view = style.view;
    const Quaternion p = view.turn(point->position);
    const std::optional<double> size = style.size(t);
    if (p.w > view.deepest || !size) return std::nullopt;
    if (!(*size > -1e-9 && *size < 1e9)) {
      throw InputError(
          fmt::format("the {} is {:.3g} at t = {:.4g}; keep it finite and not negative, as with max(..., 0)",
                      style.thickness ? "width" : "radius", *size, t));
    }
    Vec velocity =
        view.direction(p, view.turn(point->velocity)) * (view.perspective ? view.focal / (view.eye - p.w) : 1);
    if (!(length(velocity) * span > 1e-12 * length(p))) velocity = {};  // It is only rounding.
    return CurvePoint{t, view.point(p), velocity, {}, max(*size, 0), p.w};
  };
  Curve curve{at,
              style.segments ? pinned_steps(from, to, *style.segments, style.choices.pins) : std::move(path.knots)};
  for (const Pin& pin : style.choices.pins) {
    const auto next = std::ranges::lower_bound(curve.knots, pin.t);
    if (!style.segments && pin.t > from && pin.t < to && *next != pin.t) curve.knots.insert(next, pin.t);
  }
  return prepared_for(std::move(curve), style.framing, style.choices.by_differences,
                      (to - from) / style.segments.value_or(1));
}

void require_pins_on(const Curve& curve, std::span<const Pin> pins) {
  const double from = curve.knots.front(), to = curve.knots.back();
  for (const Pin& pin : pins) {
    if (abs(clamp(pin.t, from, to) - pin.t) > 1e-7 * (to - from))
      throw InputError(
          fmt::format("a pin is at t = {:g}, off the curve; give a t from {:g} to {:g}", pin.t, from, to));
  }
}

/// Draws one curve of a path.
class CurveDrawer {
 public:
  CurveDrawer(CurvePath path, const CurveStyle& style, double tolerance)
      : style_(style), curve_(curve_of(std::move(path), style)) {
    for (const double t : curve_.knots) {
      const std::optional<CurvePoint>& point = at_knots_.emplace_back(curve_.at(t));
      if (!point || !(length_squared(point->position) < 1e24)) continue;
      bounds.low = min(bounds.low, point->position);
      bounds.high = max(bounds.high, point->position);
      reach_ = max(reach_, style.thickness ? point->size / 2 : point->size);
    }
    const double radius = (bounds.empty() ? 0 : largest(bounds.high - bounds.low) / 2) + reach_;
    // A long, thin thing is looked at from close by. Sampling and thinning each get half.
    allowed_ = tolerance * clamp(200 * reach_, radius / 256, radius) / 2;
    most_turn_ = clamp(32 * allowed_ / reach_, 0.02, 0.25);
  }

  struct Part {
    std::array<Mesh, 2> meshes;
    std::vector<Station> triads;
    std::vector<Quaternion> frames;
    double frame_length = 0;
    bool is_closed = true;
    bool needs_skin = false;
  };

  /// `primitives` counts those of all the curves, for the limit.
  Part draw(const Vec& origin, std::atomic<size_t>& primitives) const {
    Part part;
    if (reach_ == 0) return part;
    for (CurvePiece& piece : pieces()) {
      frame_curve(piece, style_.framing, choices_for(piece), style_.segments ? infinity : most_turn_);
      if (piece.empty()) continue;
      part.frame_length += quaternion_length(piece);
      const Quaternion roll = Quaternion::turn(style_.roll, z_axis);
      for (CurvePoint& point : piece) {
        point.position = point.position - origin;
        part.frames.push_back(point.frame = point.frame * roll);
      }
      const std::vector<Rib> ribs = ribs_of(piece);
      if ((primitives += ribs.size() * (style_.thickness ? ribbon_triangles_a_rib : 1)) > max_triangles) {
        throw InputError(fmt::format("this needs over {} {}; raise render.mesh_tolerance, or give fewer points",
                                     max_triangles, style_.thickness ? "triangles" : "segments"));
      }
      add(piece, ribs, part);
    }
    return part;
  }

  const Curve& curve() const { return curve_; }

  Bounds bounds;  ///< Of the knots' points.

 private:
  std::vector<CurvePiece> pieces() const {
    Fineness fineness{allowed_};
    if (!style_.segments) {
      fineness = {allowed_, most_turn_, most_depth(),
                  [&](const CurvePoint& a, const CurvePoint& b) { return turn_between(a, b, style_.framing); }};
    } else {  // It is refined only to find its jumps.
      fineness = {.allowed = max(allowed_, 1e-3 * largest(bounds.high - bounds.low)), .may_settle = true};
    }
    std::vector<CurvePiece> all = sample_curve(curve_, at_knots_, fineness);
    for (size_t i = 0; i < all.size() && style_.segments; ++i) {
      std::erase_if(all[i], [&, from = all[i].front().t, to = all[i].back().t](const CurvePoint& point) {
        return point.t != from && point.t != to && !std::ranges::binary_search(curve_.knots, point.t);
      });
    }
    // Those on either side of a closed path's ends are one.
    if (all.size() > 1 && all.front().front().t == curve_.knots.front() &&
        all.back().back().t == curve_.knots.back() &&
        length(all.front().front().position - all.back().back().position) < 1e-3 * allowed_) {
      for (CurvePoint& point : all.front()) point.t += curve_.span();
      all.back().insert(all.back().end(), all.front().begin(), all.front().end());
      all.erase(all.begin());
    }
    return all;
  }

  double most_depth() const { return style_.palette ? style_.palette.reach / 10 : infinity; }

  /// With only the pins that are on it.
  FrameChoices choices_for(const CurvePiece& piece) const {
    FrameChoices choices{{}, style_.choices.closing};
    const double slack = 1e-7 * curve_.span();
    const bool wraps = piece.back().t > curve_.knots.back();
    for (const double shift : wraps ? std::vector{0.0, curve_.span()} : std::vector{0.0}) {
      for (Pin pin : style_.choices.pins) {
        if ((pin.t += shift) > piece.front().t - slack && pin.t < piece.back().t + slack)
          choices.pins.push_back(pin);
      }
    }
    return choices;
  }

  /// Whether one straight step will do for all the ribs from `a` to `b`.
  bool can_skip(std::span<const Rib> ribs, const CurvePiece& piece, size_t a, size_t b) const {
    const Rib &from = ribs[a], &to = ribs[b];
    if (2 * length(to.frame - from.frame) > most_turn_ || abs(piece[b].depth - piece[a].depth) > most_depth())
      return false;
    const auto strays = [&](size_t i) {
      const double share = (ribs[i].u - from.u) / (to.u - from.u + 1e-300);
      const double twist = 2 * length(ribs[i].frame - normalize(mix(from.frame, to.frame, share)));
      const double moved = length(ribs[i].position - mix(from.position, to.position, share));
      return moved + abs(ribs[i].size - mix(from.size, to.size, share)) + twist * reach_ > allowed_ ||
             abs(piece[i].depth - mix(piece[a].depth, piece[b].depth, share)) > most_depth() / 8;
    };
    if (strays((a + b) / 2)) return false;
    for (size_t i = a + 1; i < b; ++i) {
      if (strays(i)) return false;
    }
    return true;
  }

  /// Each step is doubled for as long as it will do.
  std::vector<Rib> ribs_of(const CurvePiece& piece) const {
    std::vector<Rib> all;
    all.reserve(piece.size());
    for (const CurvePoint& point : piece) all.push_back({{point.position, point.frame}, point.size});
    measure_along(all);
    std::vector<Rib> kept;
    for (size_t i = 0, step = 1; i < all.size(); i += step) {
      kept.push_back(all[i]);
      if (style_.palette) kept.back().tint = style_.palette.at(piece[i].depth);
      const size_t left = all.size() - 1 - i;
      for (step = 1; !style_.segments && step < left && can_skip(all, piece, i, i + std::min(2 * step, left));)
        step = std::min(2 * step, left);
    }
    // To the last bit, so that the mesh is closed.
    if (joins(piece))
      std::tie(kept.back().position, kept.back().frame, kept.back().size) =
          std::tuple{kept[0].position, nearest_sign(kept[0].frame, kept.back().frame), kept[0].size};
    return kept;
  }

  /// A frame or a size that does not return to itself leaves the ends open to view.
  bool joins(const CurvePiece& piece) const {
    return abs(dot(piece.front().frame, piece.back().frame)) > 1 - 1e-6 &&
           abs(piece.front().size - piece.back().size) < allowed_ && is_closed(piece);
  }

  void add(const CurvePiece& piece, std::span<const Rib> ribs, Part& part) const {
    const bool closed = is_closed(piece);
    part.is_closed &= closed;
    for (int i = 0; i < style_.triads; ++i) {
      const double t =
          mix(piece.front().t, piece.back().t, 1.0 * i / (closed ? style_.triads : std::max(style_.triads - 1, 1)));
      const auto point =
          std::ranges::lower_bound(piece.begin(), piece.end() - 1, t - 1e-9 * curve_.span(), {}, &CurvePoint::t);
      part.triads.push_back({point->position, point->frame});
    }
    if (style_.thickness) {
      for (const size_t half : {0, 1})
        add_ribbon_half(part.meshes[half], ribs, *style_.thickness, half == 0 ? 1 : -1, joins(piece));
      return;
    }
    using enum Strand::Ends;
    add_strand(part.meshes[0], ribs,
               joins(piece)                  ? joined
               : !closed && ends_meet(piece) ? round
                                             : flat,
               allowed_ / reach_);
    part.needs_skin |= !suits_a_strand(ribs, allowed_);
  }

  const CurveStyle& style_;
  Curve curve_;
  std::vector<std::optional<CurvePoint>> at_knots_;
  double reach_ = 0;  ///< Of the section, from the spine.
  double allowed_ = 0;
  double most_turn_ = 0;
};

double reach_of(const CurvePaths& paths) {
  double reach = 0;
  for (const auto& make : paths) {
    const CurvePath path = make();
    for (const double t : path.knots) {
      if (const auto point = path.at(t)) reach = max(length(point->position), reach);
    }
  }
  return reach;
}

}  // namespace

DrawnCurve draw_curve(const CurvePaths& paths, CurveStyle style, double tolerance) {
  DrawnCurve drawn;
  if (paths.empty()) return drawn;
  if (style.palette) style.palette.reach = max(style.palette.reach, reach_of(paths));
  const CurveDrawer first(paths[0](), style, tolerance);
  if (paths.size() == 1) require_pins_on(first.curve(), style.choices.pins);
  drawn.origin = origin_for(first.bounds);

  std::vector<CurveDrawer::Part> parts(paths.size());
  std::atomic<size_t> primitives = 0;
  in_parallel(paths.size(), [&](size_t i) {
    parts[i] = i == 0 ? first.draw(drawn.origin, primitives)
                      : CurveDrawer(paths[i](), style, tolerance).draw(drawn.origin, primitives);
  });

  CurveDrawer::Part all = std::move(parts[0]);
  for (CurveDrawer::Part& next : std::span(parts).subspan(1)) {
    const CurveDrawer::Part part = std::move(next);
    for (const size_t half : {0, 1}) append(all.meshes[half], part.meshes[half]);
    all.triads.insert(all.triads.end(), part.triads.begin(), part.triads.end());
    all.frames.insert(all.frames.end(), part.frames.begin(), part.frames.end());
    all.frame_length += part.frame_length;
    all.is_closed &= part.is_closed;
    all.needs_skin |= part.needs_skin;
  }
  for (Mesh& mesh : all.meshes) {
    mesh.origin = drawn.origin;
    if (mesh.primitives() > 0)
      drawn.faces.push_back(piece_of(all.needs_skin ? skinned(mesh, tolerance / 2) : std::move(mesh)));
  }
  if (!all.triads.empty()) drawn.lines = draw_triads(all.triads, style.triad_size);
  drawn.frames = std::move(all.frames);
  drawn.frame_length = all.frame_length;
  drawn.is_closed = all.is_closed;
  return drawn;
}

std::vector<Station> even_stations(CurvePath path, CurveStyle style, int segments) {
  style.segments = segments;
  style.view.deepest = infinity;
  const Curve curve = curve_of(std::move(path), style);
  require_pins_on(curve, style.choices.pins);
  CurvePiece piece;
  for (const double t : curve.knots) {
    const std::optional<CurvePoint> point = curve.at(t);
    if (!point || !(length_squared(point->position) < 1e24))
      throw InputError(fmt::format("the curve is undefined near t = {:.4g}; change its range", t));
    piece.push_back(*point);
  }
  frame_curve(piece, style.framing, style.choices);
  if (piece.empty()) throw InputError("the curve stays at one point, and so has no frames; give one that moves");
  std::vector<Station> stations;
  for (const CurvePoint& point : piece) stations.push_back({point.position, rolled(point.frame, style.roll)});
  return stations;
}

}  // namespace beltrace
