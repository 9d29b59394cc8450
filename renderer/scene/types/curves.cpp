#include <fmt/format.h>

#include "mesh/draw_curve.h"
#include "scene/types/curve_paths.h"
#include "scene/types/curves.h"
#include "scene/types/display.h"
#include "scene/types/materials.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

FrameChoices read_choices(Evaluation& r, const Properties& props) {
  FrameChoices choices{{}, props.choice<Closing>("closing")};
  for (const Value* item : props.list("pins")) {
    const Properties pin(r, *item, pin_family());
    if (!pin.is_complete()) continue;
    if (!choices.pins.empty() && pin.number("t") <= choices.pins.back().t)
      pin.error("t", "this pin is not past the one before; sort the pins by t");
    choices.pins.push_back({pin.number("t"), pin.direction("x"), pin.integer("turns")});
  }
  for (const std::string_view key : {"pins", "closing"}) {
    if (props.has(key) && !props.is("frame", "closed"))
      props.error(key, fmt::format("'{}' is for the shortest frame; give `frame: closed`, or remove this", key));
  }
  return choices;
}

/// The keys that its frames depend on.
CurveStyle read_framing(Evaluation& r, const Properties& props) {
  CurveStyle style{read_view4(r, props["view4"]), props.choice<Framing>("frame"), read_choices(r, props),
                   props.angle("roll")};
  style.choices.by_differences = props.is("derivatives", "differences");
  if (props.has("segments")) style.segments = props.integer("segments");
  if (style.choices.by_differences) style.segments = style.segments.value_or(usual_segments);
  return style;
}

/// A scene's own parameter t comes before the curve's.
void read_size(Evaluation& r, const Properties& props, std::string_view key, CurveStyle& style) {
  const Value& value = props[key];
  const bool may_vary = value.is_scalar() && value.text.find_first_of("tT") != std::string::npos && !r.knows("t");
  const std::optional<Expression> formula = may_vary ? r.expression(value, {"t"}) : std::nullopt;
  if (formula && !formula->graph.constant_value(formula->value)) {
    style.size = [size = Parametric({*formula, *formula, *formula, *formula})](double t) -> std::optional<double> {
      std::optional<Quaternion> found = size.point({t, 0, 0});
      if (found && std::isnan(found->w)) found = size.point({t + 1e-7 * max(abs(t), 1), 0, 0});  // As in sin(t)/t.
      return found ? std::optional(found->w) : std::nullopt;
    };
    return;
  }
  const double size = may_vary && !formula ? 1 : props.number(key);
  style.size = [size](double) { return size; };
}

struct WrittenCurve {
  CurveStyle style;
  bool moves;
};

template <bool Flat>
Node build_curve(ShotReader& r, const Properties& props) {
  const size_t errors = r.problems.count();
  const bool has_view4 = props.has("view4");
  const auto paths = r.remember<std::pair<CurvePaths, bool>>(
      props["path"],
      [&] {
        CurvePaths read = read_curve_paths(r, props["path"], has_view4);
        return std::pair{std::move(read), r.part_moves()};
      },
      has_view4);
  const auto written = r.remember<WrittenCurve>(props.whole(), [&] {
    CurveStyle style = read_framing(r, props);
    read_size(r, props, Flat ? "width" : "radius", style);
    if (Flat) style.thickness = props.number("thickness");
    style.palette = read_depth_palette(props, 0);
    style.triads = props.integer("triads");
    style.triad_size = props.number("triad_size");
    return WrittenCurve{std::move(style), r.part_moves()};
  });
  if (r.problems.count() > errors) return group_of({});

  const std::optional<double> wanted = r.mesh_tolerance();
  const double tolerance =
      wanted.value_or(budget::usual_mesh_tolerance) * (r.inherited.deformed ? finer_if_deformed : 1);
  const auto draw = [&](std::optional<int> segments) {
    return r.drawn<DrawnCurve>(Fingerprint::of(paths.inputs, written.inputs, tolerance, segments), [=] {
      CurveStyle style = written->style;
      style.segments = segments;
      return draw_curve(paths->first, std::move(style), tolerance);
    });
  };
  std::shared_ptr<const DrawnCurve> drawn;
  try {
    drawn = draw(written->style.segments);
  } catch (const InputError&) {
    if (wanted || written->style.segments) throw;
    drawn = draw(usual_segments);  // An outline must not fail where the scene's own tolerance would do.
  }
  if (!drawn->is_closed && !props.is("closing", "shortest") && !has_view4)
    props.error("closing", "the curve does not close; make its ends meet, or pin the frames at them");
  if (drawn->faces.empty() && !r.has_stand_ins() && !paths->second && !written->moves && !has_view4) {
    props.error(
        "path",
        fmt::format(
            "there is nothing to draw: the curve is undefined, stays at one point, or has no {}; correct it",
            Flat ? "width" : "radius"));
  }

  const Paint paint = written->style.palette ? tinted_paint(r) : inherited_paint(r, Flat);
  std::vector<Node> nodes;
  for (const Piece& piece : drawn->faces)
    nodes.push_back(piece_node(r, piece, paint_of(nodes.empty() ? paint.front : paint.back), props.whole().where));
  add_triads(r, drawn->lines, props.whole().where, nodes);
  for (Node& node : nodes) node.transform = Transform::translation(drawn->origin);
  r.notes = {{{"frame_length", {drawn->frame_length}}},
             path_source([drawn](Evaluation&) { return QuaternionPath{drawn->frames}; })};
  return group_of(std::move(nodes));
}

std::vector<Key> curve_keys(std::vector<Key> own) {
  const std::vector<Key> framing = framing_keys();
  own.insert(own.begin(), framing.front());
  own.insert(own.end(), framing.begin() + 1, framing.end());
  own.insert(
      own.end(),
      {{"triads", "integer", "0", "How many frames to draw as arrows. The tangent is blue.", between(0, 2000)},
       {"triad_size", "number", "0.25", "The length of those arrows.", positive},
       {"segments", "integer", "",
        "So many even steps of t. By default its shape decides, to `render.mesh_tolerance`.", between(8, 100'000)},
       {"derivatives", "exact|differences", "exact",
        "`differences` takes them from the neighbouring samples, as Hanson's tables do; by default, of 1,200 "
        "segments."}});
  return with_view4_keys(std::move(own), false);
}

}  // namespace

std::vector<Key> framing_keys() {
  return {
      {"path", "path", required, "The curve."},
      {"frame", "frenet|geodesic|parallel|closed", "closed",
       "Frenet's; the least turn from the z axis; parallel transport; or the shortest frame on S³ that "
       "meets its pins and closes, which leaves no seam."},
      {"pins", "pin[]", "", "Frames that are held, in order of t."},
      {"closing", "shortest|same|opposite", "shortest",
       "On S³, a closed curve's frames end at the q that they start from, or at -q, or at whichever is nearer."},
      {"roll", "number", "0", "Turns every frame about the tangent."}};
}

std::optional<FramedPath> read_framed_path(Evaluation& evaluation, const Properties& props) {
  const size_t errors = evaluation.problems.count();
  const CurvePaths paths = read_curve_paths(evaluation, props["path"], false);
  const CurveStyle style{{}, props.choice<Framing>("frame"), read_choices(evaluation, props), props.angle("roll")};
  if (evaluation.problems.count() > errors) return std::nullopt;
  if (paths.size() != 1)
    throw InputError("there must be one unbroken curve to follow; give each piece a node of its own");
  CurvePath path = paths[0]();
  // The same number for each of a polyline's chords, so that its corners are among them.
  const size_t chords = path.knots.size() - 1;
  const auto segments = static_cast<int>(chords * std::max<size_t>(16'384 / chords, 2));
  return FramedPath(even_stations(std::move(path), style, segments));
}

std::vector<Station> read_stations(Evaluation& evaluation, const Value& node, int segments) {
  const Properties props(evaluation, node, node_family());
  if (node.type() != "tube") props.error("type", "this is no curve; give `type: tube`");
  evaluation.problems.throw_if_any();
  const CurvePaths paths = read_curve_paths(evaluation, props["path"], props.has("view4"));
  const CurveStyle style = read_framing(evaluation, props);
  evaluation.problems.throw_if_any();
  if (paths.size() != 1) throw InputError("frames are for one unbroken curve; give each piece on its own");
  return even_stations(paths[0](), style, segments);
}

const Family& pin_family() {
  static const Family family{
      {"pin",
       "An item of a curve's `pins`. From each to the next, the frame takes the shortest way.",
       {{"t", "number", required, "The curve's parameter."},
        {"x", "direction", required, "The frame's x is as near to this as the tangent allows."},
        {"turns", "integer", "0", "Whole turns of roll to add on the way here.", between(-1000, 1000)}}}};
  return family;
}

NodeTypes curve_types() {
  return {
      {{"tube", "A round tube along a framed curve. `inspect` gives the frame's length on S³ as `frame_length`.",
        curve_keys({{"radius", "number", "0.1", "It may be a formula of t, unless a parameter has that name.",
                     not_negative}})},
       build_curve<false>},
      {{"ribbon", "A flat strip along a framed curve, wide along the frame's x.",
        curve_keys({{"width", "number", "0.25",
                     "Across its faces. It may be a formula of t, unless a parameter has that name.", not_negative},
                    {"thickness", "number", "0.02", "Between its faces.", positive}})},
       build_curve<true>},
  };
}

}  // namespace beltrace
