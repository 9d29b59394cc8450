#pragma once

#include <optional>
#include <span>

#include "field/maps/atlas.h"
#include "field/program.h"
#include "simd/target.h"
#include "trace/rays.h"
#include "trace/split.h"

namespace beltrace {

class Carving;

/// An implicit solid, ready to trace. Lengths are in its own space, so its scale costs no precision.
struct Body {
  /// `tolerance` is a share of the body's radius. An unbounded body goes at least `horizon` from its origin.
  Body(const Node& node, Memo& memo, double tolerance, double horizon);
  /// One that is traced by its charts. It has no program of its own.
  Body(const ChartedBody& charted, Memo& memo, double tolerance);

  /// `to_local`, for floats.
  template <class T>
  Vec3<T> local_point(const Vec3<T>& p) const {
    return turned(before_turn.point(p));
  }
  template <class T>
  Vec3<T> turned(const Vec3<T>& v) const {
    return turn ? turn->vector(v) : v;
  }

  std::shared_ptr<const Program> shared_program;  ///< It holds nothing of the body's place, or of the world.
  const Program& program;
  std::shared_ptr<const Atlas> atlas{};
  std::shared_ptr<const Carving> carving{};  ///< If it has one, that marches it.
  size_t first_face = 0;                     ///< The world's number for the look of the carving's first.
  std::vector<uint32_t> materials;           ///< The world's number for each of the program's, or the atlas's.
  Transform to_local;
  /// A very uneven `to_local` in two steps. The first keeps the rounding of a thin direction out of the others.
  Transform before_turn;
  std::optional<Transform> turn;
  double unit;     ///< The most that one local unit is in the world.
  double squeeze;  ///< The most that one unit of the world is here.
  Bounds bounds;   ///< With a margin, so that rays enter them outside the solid.
  Ball ball;
  Ball in_world;
  double size = 1;   ///< What rounding errors are relative to, beside the position.
  double delta = 0;  ///< No ray passes solid deeper than this.
  /// A ray that starts within this of the point where a hit was described may get a head start. 0 if none may.
  double start_offset = 0;
  /// In the world. A chart that it is blended with has a copy of its surface, which its rays must clear too.
  double least_margin = 0;
  ClosedForm closed_form = ClosedForm::none;
  Transform to_closed_form;  ///< From the world to where it is z < 0, or the unit ball.
  bool is_smooth = false;    ///< Its value and gradient at a hit say where the surface is.

 private:
  Body(const Transform& to_world, std::shared_ptr<const Program> own_program);
  /// Takes the bounds of its solid.
  void enclose(const Bounds& solid, double radius, const Transform& to_world);
};

/// Marches the rays through the body, and shortens those that hit it.
using March = void(const Body& body, uint32_t target, Query query, Rays& rays);
BELTRACE_PER_TARGET(March, march)

/// The same by the method of Hart, Francis and Kauffman's appendix, one ray at a time. The body must be a distance.
March march_paper;

/// Shortens the spans, as far as it can prove that the beams are outside the body.
using Narrow = void(const Body& body, const Beams& beams, Spans& spans);
BELTRACE_PER_TARGET(Narrow, narrow)

/// Fills in the surfaces of the listed rays, which hit the body.
using Describe = void(const Body& body, const Rays& rays, std::span<const uint32_t> hits, Surfaces& surfaces);
BELTRACE_PER_TARGET(Describe, describe)

}  // namespace beltrace
