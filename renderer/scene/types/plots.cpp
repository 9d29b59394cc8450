#include "motion/cubic_spline.h"
#include "scene/types/materials.h"
#include "scene/types/plot_canvas.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// Hue by longitude, and lightness by height, in Ottosson's Oklab.
Color color_of_axis(const Vec& axis) {
  const double across = std::hypot(axis.x, axis.y);
  const double chroma = across > 1e-9 ? 0.15 * min(2.5 * across, 1) / across : 0;
  const Vec lab{0.68 + 0.17 * axis.z, chroma * axis.x, chroma * axis.y};
  const Vec root{dot(lab, Vec{1, 0.39634, 0.21580}), dot(lab, Vec{1, -0.10556, -0.06385}),
                 dot(lab, Vec{1, -0.08948, -1.29149})};
  const Vec cones = root * root * root;
  const Color color{dot(cones, Vec{4.07674, -3.30771, 0.23097}), dot(cones, Vec{-1.26844, 2.60976, -0.34132}),
                    dot(cones, Vec{-0.00420, -0.70342, 1.70761})};
  return min(max(color, splat(0.004)), splat(0.92));
}

std::vector<Quaternion> arc_of_ring(const Quaternion& frame, double roll) {
  const int steps = 1 + static_cast<int>(abs(roll) / (4 * pi) * 360);
  std::vector<Quaternion> arc;
  for (int i = 0; i <= steps; ++i) arc.push_back(rolled(frame, roll * i / steps));
  return arc;
}

/// Evenly, and not both ends if they have one axis.
std::vector<Quaternion> some_of(std::span<const Quaternion> frames, size_t count) {
  std::vector<Quaternion> some;
  if (frames.empty()) return some;
  const bool closed = length(rotate(z_axis, frames.front()) - rotate(z_axis, frames.back())) < 1e-6;
  for (size_t i = 0; i < count; ++i)
    some.push_back(frames[(frames.size() - 1) * i / (closed ? count : std::max<size_t>(count - 1, 1))]);
  return some;
}

/// The first row, the last, the first column and the last.
std::array<std::vector<Quaternion>, 4> borders_of(const FrameGrid& sheet) {
  const FrameGrid turned = sheet.transposed();
  const auto row = [](const FrameGrid& grid, size_t j) {
    return std::vector(&grid.at(0, j), &grid.at(0, j) + grid.columns);
  };
  return {row(sheet, 0), row(sheet, sheet.rows - 1), row(turned, 0), row(turned, turned.rows - 1)};
}

QuaternionPath negated(QuaternionPath path) {
  for (auto* list : {&path.samples, &path.keys, &path.control_polygon}) {
    for (Quaternion& q : *list) q = -q;
  }
  path.cubics.clear();
  if (path.now) path.now = -*path.now;
  if (!path.sheet) return path;
  FrameGrid sheet = *path.sheet;
  for (Quaternion& q : sheet.items) q = -q;
  path.sheet = std::make_shared<const FrameGrid>(std::move(sheet));
  return path;
}

/// Whether -q is on the path wherever q is, by a few samples. Two copies in one place would flicker.
bool holds_its_negative(const QuaternionPath& path) {
  const std::vector<Quaternion>& all = path.sheet ? path.sheet->items : path.samples;
  return std::ranges::all_of(some_of(all, 12), [&](const Quaternion& q) {
    return std::ranges::any_of(all, [&](const Quaternion& other) { return length(q + other) < 1e-6; });
  });
}

class Plot {
 public:
  Plot(ShotReader& reader, const Properties& props) : r_(reader), props_(props), canvas_(reader, props) {}

  Node build() {
    std::vector<QuaternionPath> paths;
    for (const Value* item : props_.list("of")) paths.push_back(find_path(*item));
    const std::vector<const Value*> palette = props_.list("palette");
    for (size_t i = 0; i < paths.size(); ++i) {
      const bool has_material = !palette.empty() || r_.inherited.front;
      const MaterialPtr front = !palette.empty()     ? read_material(r_, *palette[i % palette.size()])
                                : r_.inherited.front ? r_.inherited.front
                                                     : color_material(r_, palette_color(i));
      const bool one_tone = !paths[i].sheet || has_material || props_.flag("pale") || is_gauss();
      const MaterialPtr back = paths[i].sheet && r_.inherited.back ? r_.inherited.back
                               : one_tone                          ? front
                                          : color_material(r_, back_color(palette_color(i)));
      const Ink ink = canvas_.ink(front, back);
      const Paint marker = paths.size() > 1 ? ink.paint : color_paint(r_, palette_color(3));
      add_path(paths[i], ink, marker);
      if (props_.flag("negative") && !is_gauss() && !holds_its_negative(paths[i]))
        add_path(negated(paths[i]), ink, marker);
      const size_t before_rings = canvas_.size();
      add_rings(paths[i].samples, ink);
      canvas_.join_since(before_rings);
      if (i > 0 && paths[i].sheet && paths[i - 1].sheet) add_joins(*paths[i - 1].sheet, *paths[i].sheet);
    }
    // A rotation's line is the same at all times, but a node's may move by itself.
    if (std::ranges::none_of(props_.list("of"), &Value::is_scalar)) canvas_.join_since(0);
    canvas_.add_backdrop();
    return canvas_.take();
  }

 private:
  bool is_gauss() const { return canvas_.view().kind == S3View::Kind::gauss; }

  QuaternionPath find_path(const Value& item) {
    if (item.find("ring") != nullptr) {
      const Quaternion frame = Quaternion::between(z_axis, Properties(r_, item, ring_family()).direction("ring"));
      return {arc_of_ring(frame, 4 * pi), is_gauss() ? std::vector{frame} : std::vector<Quaternion>()};
    }
    if (!item.is_scalar()) return path_along(r_, item);
    if (const SharedPathSource source = r_.path_named(item.text)) return source->path(r_);
    r_.problems.error(item.where, "no earlier node named " + quote(item.text) +
                                      " has shells, a frame or a rotation; " +
                                      suggest(item.text, r_.names_of_paths()));
    return {};
  }

  void add_path(const QuaternionPath& path, const Ink& ink, const Paint& marker) {
    if (path.sheet) {
      const auto few = [](size_t samples) { return static_cast<int>(std::min<size_t>(samples, 17)); };
      return canvas_.add_sheet(
          path.sheet,
          props_.has("lines") ? props_.counts("lines") : Vec2<int>{few(path.sheet->columns), few(path.sheet->rows)},
          ink);
    }
    const S3View view = canvas_.view().fitted_to(path.samples);
    if (props_.flag("path")) canvas_.add_line(view, path.samples, 1, ink);
    for (size_t i = 0; props_.flag("keys") && i < path.keys.size(); ++i)
      canvas_.add_dot(view, path.keys[i], 2, ink.paint);
    if (props_.flag("marker") && path.now) canvas_.add_dot(view, *path.now, 2.9, marker);
    if (props_.flag("polygon")) add_polygon(view, path.control_polygon);
    if (props_.flag("cubic")) add_cubics(view, path.cubics);
  }

  void add_polygon(const S3View& view, std::span<const Quaternion> corners) {
    const Ink grey{color_paint(r_, splat(0.12))};
    for (size_t i = 0; i < corners.size(); ++i) {
      canvas_.add_dot(view, corners[i], 0.9, grey.paint);
      if (i > 0) canvas_.add_line(view, corners.subspan(i - 1, 2), 0.3, grey);
    }
  }

  void add_cubics(const S3View& view, std::span<const std::array<Quaternion, 4>> cubics) {
    const Ink ink{color_paint(r_, palette_color(5))};
    const int steps = std::clamp(static_cast<int>(20'000 / (cubics.size() + 1)), 1, 32);
    std::vector<Quaternion> line;
    for (const auto& cubic : cubics) {
      for (int i = line.empty() ? 0 : 1; i <= steps; ++i)
        line.push_back(de_casteljau(cubic, 1.0 * i / steps, [](const Quaternion& a, const Quaternion& b, double u) {
          return mix(a, b, u);
        }));
    }
    canvas_.add_line(view, line, 0.6, ink);
    for (size_t i = 0; i < line.size(); i += steps) canvas_.add_dot(view, line[i], 1.6, ink.paint);
  }

  void add_rings(std::span<const Quaternion> samples, const Ink& own) {
    const double size = props_.number("ring_width");
    for (const Quaternion& frame : some_of(samples, props_.integer("rings"))) {
      const Ink ink = props_.is("ring_colors", "axis") ? canvas_.ink(color_of_axis(rotate(z_axis, frame))) : own;
      if (is_gauss()) canvas_.add_dot(canvas_.view(), frame, 2.5 * size, ink.paint);
      if (!is_gauss()) canvas_.add_line(canvas_.view(), arc_of_ring(frame, 4 * pi), size, ink);
    }
    const double opacity = props_.number("ring_surface");
    if (opacity == 0 || samples.size() < 2 || is_gauss()) return;
    Material material = paler(*own.paint.front, 0.55);
    material.opacity = opacity;
    const MaterialPtr veil = shared_material(std::move(material));
    // Rolled by parallel transport, the rings' samples line up across them, whatever the path's own roll.
    const size_t rows = std::min<size_t>(samples.size(), 301);
    Quaternion frame = samples[0];
    const FrameGrid swept = FrameGrid::of(97, rows, [&](size_t i, size_t j) {
      if (i == 0) frame = transported(frame, rotate(z_axis, samples[(samples.size() - 1) * j / (rows - 1)]));
      return rolled(frame, 4 * pi * i / 96);
    });
    canvas_.add_sheet(std::make_shared<const FrameGrid>(swept), {0, 0}, canvas_.ink(veil, veil));
  }

  /// Where the borders of two sheets have one axis, the arc of its ring is the change from one chart to the other.
  void add_joins(const FrameGrid& from, const FrameGrid& to) {
    const auto count = static_cast<size_t>(props_.integer("joins"));
    if (count == 0 || is_gauss()) return;
    std::vector<Quaternion> others;
    for (const auto& border : borders_of(to)) others.insert(others.end(), border.begin(), border.end());
    const auto partner = [&](const Quaternion& q) {
      return std::ranges::find_if(others, [&](const Quaternion& other) {
        return length(rotate(z_axis, q) - rotate(z_axis, other)) < 1e-4;
      });
    };
    std::vector<Quaternion> best;
    for (std::vector<Quaternion>& border : borders_of(from)) {
      std::erase_if(border, [&](const Quaternion& q) { return partner(q) == others.end(); });
      if (border.size() > best.size()) best = border;
    }
    if (best.empty())
      props_.error("joins",
                   "these surfaces' borders have no normal in common; give them the same grid along their seam");
    for (const Quaternion& q : some_of(best, std::min(count, best.size())))
      canvas_.add_line(canvas_.view(), arc_of_ring(q, roll_between(q, *partner(q))), props_.number("ring_width"),
                       canvas_.ink(color_of_axis(rotate(z_axis, q))));
  }

  ShotReader& r_;
  const Properties& props_;
  PlotCanvas canvas_;
};

}  // namespace

const Family& ring_family() {
  static const Family family{
      {"ring",
       "An item of a plot's `of`: all the frames that have one z, which are a fibre of Hopf's map.",
       {{"ring", "direction", required, "That axis."}}}};
  return family;
}

NodeTypes plot_types() {
  return {
      {{"s3_plot",
        "Paths and sheets of unit quaternions, drawn in a ball of radius 1.",
        {{"of", "any", required,
          "A rotation, a ring, or the name of an earlier node, or a list of these. A node gives its shells at this "
          "instant, its curve's or its surface's frames, its demonstrator's belt, or else its `rotate`."},
         {"view", "vector|stereographic|two_balls|slice|gauss", "vector",
          "The vector part; the projection from -1; the vector part in one ball for w < 0 and another for w > 0; "
          "the sphere j = 0 with 1 on top, onto which a path in another such slice is turned; or each frame's z on "
          "the unit sphere, which is a curve's tangent map and a surface's classical Gauss map."},
         {"left", "rotation", "",
          "With `right`, turns the view in four dimensions: q is drawn at left · q · right.", Range(),
          Control::left_turn},
         {"right", "rotation", "", "See `left`.", Range(), Control::right_turn},
         {"radius", "number", "0.018", "Of the line.", positive},
         {"palette", "material[]", "", "For the paths in turn."},
         {"negative", "flag", "false", "Shows -q as well."},
         {"pale", "flag", "false", "Makes what has w < 0 paler."},
         {"reach", "number", "3", "How far the stereographic view goes.", between(1, 100)},
         {"lines", "counts", "",
          "How many lines of constant u and of constant v a surface's map has. By default they are its grid's, up "
          "to 17.",
          between(0, 1025)},
         {"path", "flag", "true", "Shows the path itself."},
         {"rings", "integer", "0", "Shows the rings of so many of each path's frames.", between(0, 500)},
         {"ring_width", "number", "0.6", "As a share of the line's.", positive},
         {"ring_colors", "axis|path", "axis",
          "`axis` gives each ring a hue by its axis's longitude, the same in every view."},
         {"ring_surface", "number", "0", "The opacity of the surface that all of a path's rings sweep.",
          unit_range},
         {"joins", "integer", "0",
          "Shows so many arcs of rings from each surface's map to the next one's, where their borders meet.",
          between(0, 500)},
         {"keys", "flag", "true", "Shows a track's keys."},
         {"polygon", "flag", "false", "Shows a rational spline's control polygon."},
         {"cubic", "flag", "false",
          "Shows the cubic, off the sphere, that a rational spline is the image of, and its keys there."},
         {"marker", "flag", "true", "Shows the present orientation, or the innermost shell's."},
         {"sphere", "flag", "true", "Shows the ball."},
         {"shells", "integer", "1", "How many spheres show, at even angles from 1 out to the equator.",
          between(1, 16)},
         {"equator", "flag", "false",
          "Shows the equator w = 0 as a third, hollow sphere between the two balls, with the places where it is "
          "crossed."},
         {"sphere_color", "color", R"("#dde5ef")", "Of the ball. One near the background's is the least noisy."},
         {"sphere_opacity", "number", "0.12", "Of the ball.", unit_range},
         {"names", "flag", "true", "Labels 1, -1, i, j and k."}}},
       [](ShotReader& r, const Properties& props) { return Plot(r, props).build(); }}};
}

}  // namespace beltrace
