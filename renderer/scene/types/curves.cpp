#include "mesh/sweep.h"
#include "motion/cubic_spline.h"
#include "motion/framed_curve.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

using BuildCurve = Curve(ShotReader&, const Properties&);

Curve torus_knot(ShotReader& /*reader*/, const Properties& props) {
  return {[p = props.integer("p"), q = props.integer("q"), major = props.number("major"),
           minor = props.number("minor")](double t) {
            const double r = major + minor * std::cos(q * t);
            return Vec{r * std::cos(p * t), r * std::sin(p * t), minor * std::sin(q * t)};
          },
          0, 2 * pi};
}

Curve helix(ShotReader& /*reader*/, const Properties& props) {
  const double half = pi * props.number("turns");
  return {[radius = props.number("radius"), rise = props.number("pitch") / (2 * pi)](double t) {
            return Vec{radius * std::cos(t), radius * std::sin(t), rise * t};
          },
          -half, half};
}

Curve formulas(ShotReader& r, const Properties& props) {
  std::array<Tape, 3> tapes;
  for (size_t i = 0; i < 3; ++i) {
    if (const auto e = r.expression(props[std::array{"x", "y", "z"}[i]], {"t"}))
      tapes[i] = Tape(e->graph, e->value);
  }
  if (props.number("to") <= props.number("from"))
    props.error("to", "the curve ends before it starts; make 'from' less than 'to'");
  return {[tapes](double t) {
            return Vec{tapes[0](splat(t)), tapes[1](splat(t)), tapes[2](splat(t))};
          },
          props.number("from"), props.number("to")};
}

/// t counts the points from 0. A closed curve is the middle of an open one that goes on round: the effect of the
/// ends falls by a factor of nearly four at each point.
Curve through_points(ShotReader& r, const Properties& props) {
  std::vector<Vec> given;
  for (const Value* point : props.list("points")) given.push_back(r.vector(*point));
  const bool closed = props.flag("closed");
  if (closed && given.size() > 1 && given.front() == given.back()) given.pop_back();
  const int n = static_cast<int>(given.size());
  if (n < (closed ? 3 : 2)) throw InputError("too few points; give two, or three for a closed curve");
  const int extra = closed ? 24 : 0;
  std::vector<double> knots;
  std::vector<Vec> points;
  for (int i = -extra; i < n + extra; ++i) {
    knots.push_back(i);
    points.push_back(given[(i + extra * n) % n]);
  }
  return {[spline = CubicSpline<Vec>(knots, points)](double t) { return spline.at(t); }, 0, closed ? n : n - 1.0};
}

const std::vector<Type<BuildCurve>>& path_types() {
  static const std::vector<Type<BuildCurve>> types{
      {{"torus_knot",
        "A knot on a torus about the z axis, for t from 0 to 2π.",
        {{"p", "integer", "2", "Times round the axis.", {1, 100}},
         {"q", "integer", "3", "Times through the hole.", {-100, 100}},
         {"major", "number", "1", "The ring's radius.", positive},
         {"minor", "number", "0.4", "The tube's radius.", not_negative}}},
       torus_knot},
      {{"helix",
        "A helix about the z axis.",
        {{"radius", "number", "0.5", "Its radius.", positive},
         {"pitch", "number", "0.5", "Its rise in one turn."},
         {"turns", "number", "3", "How many.", {1e-3, 1000}}}},
       helix},
      {{"formula",
        "Three formulas in t.",
        {{"x", "formula", "0", "The x coordinate."},
         {"y", "formula", "0", "The y coordinate."},
         {"z", "formula", "0", "The z coordinate."},
         {"from", "number", "0", "The first t."},
         {"to", "number", "1", "The last t."}}},
       formulas},
      {{"points",
        "The C² spline through some points.",
        {{"points", "vector[]", required, "In order."},
         {"closed", "flag", "false", "Whether it returns to the first."}}},
       through_points},
  };
  return types;
}

void add_triads(ShotReader& r, const Properties& props, const std::vector<Station>& stations, bool closed,
                std::vector<Node>& nodes) {
  const int count = props.integer("triads");
  const double size = props.number("triad_size");
  for (size_t axis = 0; axis < 3 && count > 0; ++axis) {
    Mesh arrows;
    for (int i = 0; i < count; ++i) {
      const auto& [position, frame] =
          stations[(stations.size() - 1) * i / (closed ? count : std::max(count - 1, 1))];
      append(arrows, arrow(position, position + rotate(std::array{x_axis, y_axis, z_axis}[axis], frame) * size,
                           0.035 * size));
    }
    nodes.push_back(mesh_node(r, std::move(arrows), color_paint(r, palette_color(std::array{3, 2, 0}[axis]))));
  }
}

template <bool Flat>
Node build_curve(ShotReader& r, const Properties& props) {
  const size_t errors = r.problems.count();
  const Properties path(r, props["path"], curve_path_family());
  const auto member = path.member();
  if (!member || !path.is_complete()) return group_of({});
  const Curve curve = path_types()[*member].build(r, path);
  const auto framing = props.choice<Framing>("frame");
  if (r.problems.count() > errors) return group_of({});

  std::vector<Station> stations = frame_curve(curve, framing, props.integer("segments"));
  r.notes.figures["frame_length"] = {quaternion_length(stations)};
  const Quaternion roll = Quaternion::turn(props.angle("roll"), z_axis);
  QuaternionPath plot;
  for (Station& station : stations) plot.samples.push_back(station.frame = station.frame * roll);
  r.notes.path = [plot] { return plot; };

  // A frame that does not return to itself leaves the ends open to view.
  const bool closed = curve.is_closed();
  const bool joins = closed && abs(dot(stations.front().frame, stations.back().frame)) > 1 - 1e-6;
  if (joins) stations.back() = stations.front();  // To the last bit, so that the mesh is closed.
  const Paint paint = inherited_paint(r, Flat);
  std::vector<Node> nodes;
  if constexpr (Flat) {
    for (const auto& [side, material] : {std::pair{1, paint.front}, {-1, paint.back}}) {
      nodes.push_back(
          mesh_node(r, ribbon_half(stations, props.number("width"), props.number("thickness"), side, joins),
                    paint_of(r, material, material)));
    }
  } else {
    nodes.push_back(mesh_node(r, tube(stations, props.number("radius"), joins), paint));
  }
  add_triads(r, props, stations, closed, nodes);
  return group_of(std::move(nodes));
}

std::vector<Key> curve_keys(std::vector<Key> own) {
  own.insert(own.begin(), {"path", "path", required, "The curve."});
  own.insert(own.end(),
             {{"frame", "frenet|geodesic|parallel|closed", "closed",
               "Frenet's; the least turn from the z axis; parallel transport; or the shortest frame on S³ that "
               "closes, which leaves no seam."},
              {"roll", "number", "0", "Turns every frame about the tangent."},
              {"triads", "integer", "0", "How many frames to draw as arrows. The tangent is blue.", {0, 2000}},
              {"triad_size", "number", "0.25", "The length of those arrows.", positive},
              {"segments", "integer", "1200", "How finely the curve is sampled.", {8, 100'000}}});
  return own;
}

}  // namespace

const Family& curve_path_family() {
  static const Family family = family_of({"path", "The curve of a `tube` or a `ribbon`.", {}}, path_types());
  return family;
}

NodeTypes curve_types() {
  return {
      {{"tube", "A round tube along a framed curve. `inspect` gives the frame's length on S³ as `frame_length`.",
        curve_keys({{"radius", "number", "0.1", "Its radius.", positive}})},
       build_curve<false>},
      {{"ribbon", "A flat strip along a framed curve, wide along the frame's x.",
        curve_keys({{"width", "number", "0.25", "Across its faces.", positive},
                    {"thickness", "number", "0.02", "Between its faces.", positive}})},
       build_curve<true>},
  };
}

}  // namespace beltrace
