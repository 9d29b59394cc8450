#include "scene/types/curve_paths.h"

#include "field/formula/tape.h"
#include "motion/cubic_spline.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

using BuildCurve = CurvePath(Evaluation&, const Properties&);

CurvePath torus_knot(Evaluation& /*reader*/, const Properties& props) {
  return {[p = props.integer("p"), q = props.integer("q"), major = props.number("major"),
           minor = props.number("minor")](double t) {
            const double r = major + minor * std::cos(q * t);
            return Quaternion{0, {r * std::cos(p * t), r * std::sin(p * t), minor * std::sin(q * t)}};
          },
          0, 2 * pi};
}

CurvePath helix(Evaluation& /*reader*/, const Properties& props) {
  const double half = pi * props.number("turns");
  return {[radius = props.number("radius"), rise = props.number("pitch") / (2 * pi)](double t) {
            return Quaternion{0, {radius * std::cos(t), radius * std::sin(t), rise * t}};
          },
          -half, half};
}

CurvePath formulas(Evaluation& r, const Properties& props) {
  std::array<Tape, 4> tapes;
  for (size_t i = 0; i < 4; ++i) {
    if (const auto e = r.expression(props[std::array{"x", "y", "z", "w"}[i]], {"t"}))
      tapes[i] = Tape(e->graph, e->value);
  }
  if (props.number("to") <= props.number("from"))
    props.error("to", "the curve ends before it starts; make 'from' less than 'to'");
  return {[tapes](double t) {
            return Quaternion{tapes[3](splat(t)), {tapes[0](splat(t)), tapes[1](splat(t)), tapes[2](splat(t))}};
          },
          props.number("from"), props.number("to")};
}

/// t counts the points from 0. A closed curve is the middle of an open one that goes on round: the effect of the
/// ends falls by a factor of nearly four at each point.
CurvePath through_points(Evaluation& r, const Properties& props) {
  std::vector<Quaternion> given;
  for (const Value* point : props.list("points")) given.push_back(read_point(r, *point));
  const bool closed = props.flag("closed");
  if (closed && given.size() > 1 && length(given.front() - given.back()) == 0) given.pop_back();
  const int n = static_cast<int>(given.size());
  if (n < (closed ? 3 : 2)) throw InputError("too few points; give two, or three for a closed curve");
  const int extra = closed ? 24 : 0;
  std::vector<double> knots;
  std::vector<Quaternion> points;
  for (int i = -extra; i < n + extra; ++i) {
    knots.push_back(i);
    points.push_back(given[(i + extra * n) % n]);
  }
  return {[spline = CubicSpline<Quaternion>(knots, points)](double t) { return spline.at(t); }, 0,
          closed ? n : n - 1.0};
}

const std::vector<Type<BuildCurve>>& path_types() {
  static const std::vector<Type<BuildCurve>> types{
      {{"torus_knot",
        "A knot on a torus about the z axis, for t from 0 to 2π.",
        {{"p", "integer", "2", "Times round the axis.", between(1, 100)},
         {"q", "integer", "3", "Times through the hole.", between(-100, 100)},
         {"major", "number", "1", "The ring's radius.", positive},
         {"minor", "number", "0.4", "The tube's radius.", not_negative}}},
       torus_knot},
      {{"helix",
        "A helix about the z axis.",
        {{"radius", "number", "0.5", "Its radius.", positive},
         {"pitch", "number", "0.5", "Its rise in one turn."},
         {"turns", "number", "3", "How many.", between(1e-3, 1000)}}},
       helix},
      {{"formula",
        "Formulas in t.",
        {{"x", "formula", "0", "The x coordinate."},
         {"y", "formula", "0", "The y coordinate."},
         {"z", "formula", "0", "The z coordinate."},
         {"w", "formula", "0", "The fourth, for `view4`.", Range(), Control::fourth},
         {"from", "number", "0", "The first t."},
         {"to", "number", "1", "The last t."}}},
       formulas},
      {{"points",
        "The C² spline through some points.",
        {{"points", "point[]", required, "In order. A fourth number is w."},
         {"closed", "flag", "false", "Whether it returns to the first."}}},
       through_points},
  };
  return types;
}

}  // namespace

const Family& curve_path_family() {
  static const Family family = family_of({"path", "The curve of a `tube` or a `ribbon`.", {}}, path_types());
  return family;
}

std::optional<CurvePath> read_curve_path(Evaluation& evaluation, const Value& value) {
  const Properties props(evaluation, value, curve_path_family());
  const auto member = props.member();
  if (!member || !props.is_complete()) return std::nullopt;
  return path_types()[*member].build(evaluation, props);
}

}  // namespace beltrace
