#include "scene/types/plot_canvas.h"

#include "mesh/drawing.h"
#include "mesh/strands.h"
#include "mesh/wires.h"
#include "scene/types/materials.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// Of a long line, such as a simulation's, only the points that it takes to follow it within `allowed`.
std::vector<Vec> thinned(const std::vector<Vec>& line, double allowed) {
  if (line.size() < 4000) return line;
  std::vector<Vec> kept{line[0]};
  double way = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const double step = length(line[i] - line[i - 1]);
    way += step;
    // A way of that length keeps within an ellipse round its chord.
    if (square(way) - length_squared(line[i] - kept.back()) <= 4 * square(allowed)) continue;
    kept.push_back(line[i - 1]);
    way = step;
  }
  kept.push_back(line.back());
  return kept;
}

}  // namespace

PlotCanvas::PlotCanvas(ShotReader& reader, const Properties& props)
    : r_(reader),
      props_(props),
      view_{props.choice<S3View::Kind>("view")},
      radius_(props.number("radius")),
      has_equator_(props.flag("equator")) {
  if (props.has("left")) view_.left = read_rotation(r_, props["left"]);
  if (props.has("right")) view_.right = read_rotation(r_, props["right"]);
  view_.reach = props.number("reach");
  if (has_equator_) view_.offset = 2 * S3View::ball_offset;
  if (has_equator_ && view_.kind != S3View::Kind::two_balls)
    props.error("equator", "the equator stands between two balls; add `view: two_balls`");
  if (props.flag("pale") && view_.kind != S3View::Kind::vector && view_.kind != S3View::Kind::two_balls)
    props.error("pale", "only the vector part hides the sign of w; remove this, or give `view: vector`");
}

Ink PlotCanvas::ink(const MaterialPtr& front, const MaterialPtr& back) const {
  return {paint_of(front, back),
          props_.flag("pale") ? std::optional(paint_of(shared_material(paler(*front, 0.6)))) : std::nullopt};
}

Ink PlotCanvas::ink(const Color& color) {
  const MaterialPtr material = color_material(r_, color);
  return ink(material, material);
}

void PlotCanvas::add_pieces(std::span<const Piece> pieces, const Paint& paint, const Vec& origin) {
  for (const Piece& piece : pieces) {
    add_node(piece_node(r_, piece, paint, props_.whole().where));
    nodes_.back().transform = Transform::translation(origin);
  }
}

std::vector<std::pair<S3View, Paint>> PlotCanvas::halves(const S3View& view, const Ink& ink, bool apart) {
  if (!apart && !ink.pale) return {{view, ink.paint}};
  std::vector<std::pair<S3View, Paint>> both{{view, ink.paint}, {view, ink.pale.value_or(ink.paint)}};
  both[0].first.half = S3View::Half::positive;
  both[1].first.half = S3View::Half::negative;
  return both;
}

void PlotCanvas::add_dot(const S3View& view, const Quaternion& q, double size, const Paint& paint) {
  marks_minus_one_ |= view.kind == S3View::Kind::vector && q.w < -0.99;
  if (view.shows(q))
    add_node(solid_node({Sphere{}, {size * radius_}}, paint, Transform::translation(view.point(q))));
}

void PlotCanvas::add_line(const S3View& view, std::span<const Quaternion> path, double size, const Ink& ink) {
  for (const auto& [half, paint] : halves(view, ink, false)) {
    const double radius = size * radius_;
    const auto draw = [radius, shown = half, points = std::vector(path.begin(), path.end())] {
      Mesh line;
      for (const std::vector<Vec>& piece : shown.lines(points)) {
        std::vector<Rib> ribs;
        for (const Vec& point : thinned(piece, 0.1 * radius)) ribs.push_back({{point, {}}, radius});
        if (ribs = untwisted(std::move(ribs)); ribs.size() > 1) add_strand(line, ribs, Strand::Ends::flat);
      }
      return Drawing{.lines = {piece_of(std::move(line))}};
    };
    add_pieces(r_.drawn(Fingerprint::of("line", half, path, radius), draw)->lines, paint);
  }
  for (size_t i = 1; i < path.size() && has_equator_; ++i) {
    if (const auto met = view.crossing(path[i - 1], path[i]))
      add_node(solid_node({Sphere{}, {2 * size * radius_}}, ink.paint, Transform::translation(*met)));
  }
}

void PlotCanvas::add_sheet(const std::shared_ptr<const FrameGrid>& frames, const Vec2<int>& lines, const Ink& ink) {
  const bool two = view_.kind == S3View::Kind::two_balls;
  const Fingerprint sheet = Fingerprint::of(frames->columns, frames->items, radius_);
  for (const auto& [half, paint] : halves(view_, ink, two)) {
    const auto drawing =
        r_.drawn(Fingerprint::of(sheet, half, lines), [frames, lines, shown = half, radius = 0.2 * radius_] {
          return draw_frames(*frames, shown, lines, radius);
        });
    const double side = !two ? 0 : half.half == S3View::Half::negative ? -half.offset : half.offset;
    add_pieces(drawing->faces, paint, drawing->origin + x_axis * side);
    add_pieces(drawing->lines, color_paint(r_, paint.front->color * 0.2), drawing->origin + x_axis * side);
  }
  if (!has_equator_) return;
  const auto equator = r_.drawn(Fingerprint::of("equator", sheet, view_), [frames, view = view_, radius = radius_] {
    Wires wires;
    for (const auto& [from, to] : equator_of(*frames, view))
      wires.add_line(std::array<Wires::Knot, 2>{{{from}, {to}}});
    return Drawing{.lines = wires.pieces(radius, {})};
  });
  add_pieces(equator->lines, paint_of(ink.paint.front));
}

void PlotCanvas::add_backdrop() {
  if (props_.flag("sphere")) add_spheres();
  if (props_.flag("names") && view_.kind != S3View::Kind::gauss) add_names();
}

/// A faint ball with three great circles. The equator is a sphere with nothing in it, so it has only circles, and
/// more.
void PlotCanvas::add_spheres() {
  const bool two = view_.kind == S3View::Kind::two_balls;
  const Paint veil = paint_of(
      shared_material({Diffuse{}, min(props_.color("sphere_color"), splat(1.0)), props_.number("sphere_opacity")}));
  const Paint wire = color_paint(r_, splat(0.4));
  const auto add_circle = [&](const Vec& centre, const Vec& axis, double radius, double size) {
    add_node(solid_node({Torus{}, {radius, size * radius_}}, wire, Transform::frame(upright_basis(axis), centre)));
  };
  // Gauss maps lie on the sphere itself, which must not show through them.
  const double ball = view_.kind == S3View::Kind::gauss ? 0.997 : 1;
  const int shells = props_.integer("shells");
  for (const double x : two ? std::vector{-view_.offset, view_.offset} : std::vector{0.0}) {
    for (int shell = shells; shell > 0; --shell) {
      const double angle = pi / 2 * shell / shells;
      const double radius = shell == shells                             ? ball
                            : view_.kind == S3View::Kind::stereographic ? std::tan(angle / 2)
                                                                        : std::sin(angle);
      add_node(solid_node({Sphere{}, {radius}}, veil, Transform::translation(x_axis * x)));
      for (const Vec& axis : {x_axis, y_axis, z_axis})
        add_circle(x_axis * x, axis, radius, shell == shells ? 0.2 : 0.12);
    }
  }
  for (int i = 0; i < 6 && has_equator_; ++i) {
    const auto [sine, cosine] = sin_cos(pi * i / 6);
    add_circle({}, {cosine, 0, sine}, 1, 0.15);
    if (i > 0) add_circle(y_axis * cosine, y_axis, sine, 0.15);
  }
}

void PlotCanvas::add_names() {
  const auto name = [&](const std::string& text, const Quaternion& q) {
    const Quaternion turned = view_.left * q * view_.right;
    const bool slice = view_.kind == S3View::Kind::slice;
    // In the vector view, -1 falls on 1.
    if (!view_.shows(q) || (slice && abs(turned.v.y) > 0.9) ||
        (view_.kind == S3View::Kind::vector && turned.w < -0.9))
      return;
    const Vec outward = slice ? view_.point(q) : turned.v;
    const bool central = length(outward) < 0.3;
    r_.add_label(Label::naming(view_.point(q) + outward * 0.17, text, {central ? 1.5 : 0.5, central ? 1.0 : 0.5}));
    add_dot(view_, q, 1.1, color_paint(r_, splat(0.4)));
  };
  name(marks_minus_one_ && (view_.left * view_.right).w > 0.9 ? "\\pm 1" : "1", {});
  name("-1", {-1, {}});
  name("\\mathbf{i}", {0, x_axis});
  name("\\mathbf{j}", {0, y_axis});
  name("\\mathbf{k}", {0, z_axis});
  if (view_.kind == S3View::Kind::slice) name("-\\mathbf{k}", {0, -z_axis});
}

}  // namespace beltrace
