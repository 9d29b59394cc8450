#include <fmt/format.h>

#include "mesh/sweep.h"
#include "motion/framed_curve.h"
#include "scene/types/curve_paths.h"
#include "scene/types/display.h"
#include "scene/types/materials.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

/// The parts of the path that show, once it is turned. Those on either side of a closed path's ends are one.
std::vector<CurvePath> shown_parts(const CurvePath& path, const View4& view, int segments) {
  const double period = path.to - path.from;
  const auto turned = [at = path.at, turn = view.turn](double t) { return turn(at(t)); };
  const auto shows = [&](double t) { return !(turned(t).w > view.deepest); };
  const auto rim = [&](double shown, double hidden) { return bisect(shown, hidden, 50, shows).first; };
  if (!view.perspective) return {{turned, path.from, path.to}};
  std::vector<CurvePath> parts;
  bool showed = false;
  for (int i = 0; i <= segments; ++i) {
    const double t = mix(path.from, path.to, 1.0 * i / segments);
    if (shows(t) == showed) continue;
    showed = !showed;
    if (showed) parts.push_back({turned, i == 0 ? t : rim(t, t - period / segments), path.to});
    if (!showed) parts.back().to = rim(t - period / segments, t);
  }
  if (parts.size() > 1 && showed && parts[0].from == path.from &&
      length(path.at(path.to) - path.at(path.from)) < 1e-9 * view.eye) {
    parts[0] = {[=, to = path.to](double t) { return turned(t > to ? t - period : t); }, parts.back().from,
                parts[0].to + period};
    parts.pop_back();
  }
  std::erase_if(parts, [&](const CurvePath& part) { return part.to - part.from < 1e-6 * period; });
  return parts;
}

FrameChoices read_choices(Evaluation& r, const Properties& props) {
  FrameChoices choices{{}, props.choice<Closing>("closing"), props.is("derivatives", "differences")};
  for (const Value* item : props.list("pins")) {
    const Properties pin(r, *item, pin_family());
    if (pin.is_complete()) choices.pins.push_back({pin.number("t"), pin.direction("x"), pin.integer("turns")});
  }
  for (const std::string_view key : {"pins", "closing"}) {
    if (props.has(key) && !props.is("frame", "closed"))
      props.error(key, fmt::format("'{}' is for the shortest frame; give `frame: closed`, or remove this", key));
  }
  return choices;
}

/// By default there are enough to pass no point by.
int segments_of(const Properties& props) {
  const Value* points = props["path"].find("points");
  const int count = points != nullptr && !props.has("segments") ? static_cast<int>(points->items.size()) : 0;
  return std::max({props.integer("segments"), std::min(4 * count, 20'000), std::min(count, 100'000)});
}

/// All that a tube's or a ribbon's keys say.
struct WrittenCurve {
  CurvePath path;
  View4 view;
  bool has_view4;
  Framing framing;
  FrameChoices choices;
  Quaternion roll;
  int segments;
  DepthPalette palette{};
  Vec2<double> section{};  ///< A tube's radius, or a ribbon's width and thickness.
  int triads = 0;
  double triad_size = 0;
};

/// The keys that its frames depend on. Nothing after a mistake.
std::optional<WrittenCurve> read_curve(Evaluation& r, const Properties& props) {
  const size_t errors = r.problems.count();
  const std::optional<CurvePath> path = read_curve_path(r, props["path"]);
  WrittenCurve curve{path.value_or(CurvePath()), read_view4(r, props["view4"]),
                     props.has("view4"),         props.choice<Framing>("frame"),
                     read_choices(r, props),     Quaternion::turn(props.angle("roll"), z_axis),
                     segments_of(props)};
  return path && r.problems.count() == errors ? std::optional(curve) : std::nullopt;
}

/// As a curve turns in four dimensions, its picture passes through cusps. A frame that is free to roll goes on.
std::vector<Station> frames_of(const Curve& curve, const WrittenCurve& written, int segments) {
  try {
    return frame_curve(curve, written.framing, segments, written.choices);
  } catch (const InputError&) {
    if (!written.has_view4 || written.framing < Framing::parallel || !written.choices.pins.empty()) throw;
    std::vector<Vec> points;
    for (int i = 0; i <= segments; ++i) {
      if (!(length(points.emplace_back(curve.at(mix(curve.from, curve.to, 1.0 * i / segments)))) < 1e12)) throw;
    }
    return untwisted(points);
  }
}

/// By each vertex's u, which is its share of the curve's length.
void tint_by_depth(Mesh& mesh, const CurvePath& part, const View4& view, const DepthPalette& palette,
                   int segments) {
  const auto at = [&](size_t i) { return part.at(mix(part.from, part.to, static_cast<double>(i) / segments)); };
  std::vector<double> lengths{0};
  for (int i = 1; i <= segments; ++i)
    lengths.push_back(lengths.back() + length(view.point(at(i)) - view.point(at(i - 1))));
  std::vector<Tint> tints;
  for (int i = 0; i <= segments; ++i) tints.push_back(palette.at(at(i).w));
  for (const Vec2<float>& uv : mesh.uvs) {
    const auto next = std::lower_bound(lengths.begin(), lengths.end() - 1, (uv.x - 1e-6) * lengths.back());
    mesh.tints.push_back(tints[next - lengths.begin()]);
  }
}

std::vector<Station> triad_stations(std::span<const Station> stations, int count, bool closed) {
  std::vector<Station> some(count);
  for (int i = 0; i < count; ++i)
    some[i] = stations[(stations.size() - 1) * i / (closed ? count : std::max(count - 1, 1))];
  return some;
}

/// Its `faces` are a tube's parts, or a ribbon's fronts and backs in turn. Its `lines` are the triads.
struct SweptCurve : Drawing {
  double frame_length = 0;
  bool is_closed = true;
  SharedPathSource path = path_source([](Evaluation&) { return QuaternionPath(); });
};

SweptCurve sweep(const WrittenCurve& written, bool is_flat) {
  const CurvePath& path = written.path;
  const int segments = written.segments;
  DepthPalette palette = written.palette;
  for (int i = 0; i <= segments && palette; ++i)
    palette.reach = max(palette.reach, length(path.at(mix(path.from, path.to, 1.0 * i / segments))));

  SweptCurve swept;
  QuaternionPath plot;
  for (const CurvePath& part : shown_parts(path, written.view, segments)) {
    const Curve curve{[&](double t) { return written.view.point(part.at(t)); }, part.from, part.to};
    std::vector<Station> stations = frames_of(curve, written, segments);
    swept.frame_length += quaternion_length(stations);
    for (Station& station : stations) plot.samples.push_back(station.frame = station.frame * written.roll);

    // A frame that does not return to itself leaves the ends open to view.
    const bool closed = curve.is_closed();
    swept.is_closed &= closed;
    const bool joins = closed && abs(dot(stations.front().frame, stations.back().frame)) > 1 - 1e-6;
    if (joins) stations.back() = stations.front();  // To the last bit, so that the mesh is closed.
    for (const double side : is_flat ? std::vector{1.0, -1.0} : std::vector{1.0}) {
      const auto [size, thickness] = written.section;
      Mesh mesh = is_flat ? ribbon_half(stations, size, thickness, side, joins) : tube(stations, size, joins);
      if (palette) tint_by_depth(mesh, part, written.view, palette, segments);
      swept.faces.push_back(piece_of(std::move(mesh)));
    }
    for (Piece& arrows : triad_pieces(triad_stations(stations, written.triads, closed), written.triad_size))
      swept.lines.push_back(std::move(arrows));
  }
  swept.path = path_source([plot](Evaluation&) { return plot; });
  return swept;
}

template <bool Flat>
Node build_curve(ShotReader& r, const Properties& props) {
  const auto written = r.remember<std::optional<WrittenCurve>>(props.whole(), [&] {
    std::optional<WrittenCurve> curve = read_curve(r, props);
    if (!curve) return curve;
    curve->palette = read_depth_palette(props, 0);
    curve->section = {props.number(Flat ? "width" : "radius"), Flat ? props.number("thickness") : 0};
    curve->triads = props.integer("triads");
    curve->triad_size = props.number("triad_size");
    return curve;
  });
  if (!*written) return group_of({});
  const auto swept = r.drawn<SweptCurve>(written.inputs, [written] { return sweep(written->value(), Flat); });
  if (!swept->is_closed && !props.is("closing", "shortest") && !props.has("view4"))
    props.error("closing", "the curve does not close; make its ends meet, or pin the frames at them");

  const Paint paint = written->value().palette ? tinted_paint(r) : inherited_paint(r, Flat);
  std::vector<Node> nodes;
  for (const Piece& piece : swept->faces)
    nodes.push_back(
        piece_node(r, piece, paint_of(nodes.size() % 2 == 0 ? paint.front : paint.back), props.whole().where));
  add_triads(r, swept->lines, props.whole().where, nodes);
  r.notes = {{{"frame_length", {swept->frame_length}}}, swept->path};
  return group_of(std::move(nodes));
}

std::vector<Key> curve_keys(std::vector<Key> own) {
  own.insert(own.begin(), {"path", "path", required, "The curve."});
  own.insert(
      own.end(),
      {{"frame", "frenet|geodesic|parallel|closed", "closed",
        "Frenet's; the least turn from the z axis; parallel transport; or the shortest frame on S³ that "
        "meets its pins and closes, which leaves no seam."},
       {"pins", "pin[]", "", "Frames that are held, in order of t."},
       {"closing", "shortest|same|opposite", "shortest",
        "On S³, a closed curve's frames end at the q that they start from, or at -q, or at whichever is nearer."},
       {"roll", "number", "0", "Turns every frame about the tangent."},
       {"triads", "integer", "0", "How many frames to draw as arrows. The tangent is blue.", between(0, 2000)},
       {"triad_size", "number", "0.25", "The length of those arrows.", positive},
       {"segments", "integer", "1200",
        "How finely the curve is sampled. Through over 300 points, the default grows with them.",
        between(8, 100'000)},
       {"derivatives", "exact|differences", "exact",
        "`differences` takes them from the neighbouring samples, as Hanson's tables do."}});
  return with_view4_keys(std::move(own), false);
}

}  // namespace

std::vector<Station> read_stations(Evaluation& evaluation, const Value& node, int segments) {
  const Properties props(evaluation, node, node_family());
  if (node.type() != "tube") props.error("type", "this is no curve; give `type: tube`");
  evaluation.problems.throw_if_any();
  const std::optional<WrittenCurve> written = read_curve(evaluation, props);
  evaluation.problems.throw_if_any();
  if (!written) return {};
  const CurvePath& path = written->path;
  const View4& view = written->view;
  std::vector<Station> stations = frames_of(
      {[&](double t) { return view.point(view.turn(path.at(t))); }, path.from, path.to}, *written, segments);
  for (Station& station : stations) station.frame = station.frame * written->roll;
  return stations;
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
        curve_keys({{"radius", "number", "0.1", "Its radius.", positive}})},
       build_curve<false>},
      {{"ribbon", "A flat strip along a framed curve, wide along the frame's x.",
        curve_keys({{"width", "number", "0.25", "Across its faces.", positive},
                    {"thickness", "number", "0.02", "Between its faces.", positive}})},
       build_curve<true>},
  };
}

}  // namespace beltrace
