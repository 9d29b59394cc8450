#include "mesh/sweep.h"
#include "motion/s3_view.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

class Plot {
 public:
  Plot(ShotReader& reader, const Properties& props)
      : r_(reader), props_(props), view_{props.choice<S3View::Kind>("view")}, radius_(props.number("radius")) {
    if (props_.has("left")) view_.left = read_rotation(r_, props_["left"]);
    if (props_.has("right")) view_.right = read_rotation(r_, props_["right"]);
  }

  Node build() {
    std::vector<QuaternionPath> paths;
    for (const Value* item : props_.list("of")) paths.push_back(find_path(*item));
    const std::vector<const Value*> palette = props_.list("palette");
    for (size_t i = 0; i < paths.size(); ++i) {
      const uint32_t material = !palette.empty()     ? read_material(r_, *palette[i % palette.size()])
                                : r_.inherited.front ? *r_.inherited.front
                                                     : add_color(r_, palette_color(i));
      const Paint paint = paint_of(r_, material, material);
      add_path(paths[i], paint, paths.size() > 1 ? paint : color_paint(r_, palette_color(3)));
    }
    if (props_.flag("sphere")) add_spheres();
    if (props_.flag("names")) add_names();
    return group_of(std::move(nodes_));
  }

 private:
  QuaternionPath find_path(const Value& item) {
    if (!item.is_scalar()) return path_along(*read_track(r_, item), r_.time());
    if (const auto found = r_.paths.find(item.text); found != r_.paths.end()) return found->second();
    std::vector<std::string> names;
    for (const auto& path : r_.paths) names.push_back(path.first);
    r_.problems.error(item.where, "no earlier node named " + quote(item.text) +
                                      " has shells, a frame or a rotation; " + suggest(item.text, names));
    return {};
  }

  void add_dot(const S3View& view, const Quaternion& q, double size, const Paint& paint) {
    if (view.shows(q))
      nodes_.push_back(solid_node({Sphere{}, {size * radius_}}, paint, Transform::translation(view.point(q))));
  }

  void add_path(const QuaternionPath& path, const Paint& paint, const Paint& marker) {
    const S3View view = view_.fitted_to(path.samples);
    Mesh line;
    for (const std::vector<Vec>& piece : view.lines(path.samples))
      append(line, tube(untwisted(piece), radius_, false));
    nodes_.push_back(mesh_node(r_, std::move(line), paint));
    for (size_t i = 0; props_.flag("keys") && i < path.keys.size(); ++i) add_dot(view, path.keys[i], 2, paint);
    if (props_.flag("marker") && path.now) add_dot(view, *path.now, 2.9, marker);
    if (!props_.flag("polygon")) return;

    const Paint grey = color_paint(r_, splat(0.12));
    Mesh legs;
    for (size_t i = 0; i < path.control_polygon.size(); ++i) {
      add_dot(view, path.control_polygon[i], 0.9, grey);
      for (const auto& leg :
           i > 0 ? view.lines(std::span(path.control_polygon).subspan(i - 1, 2)) : view.lines({})) {
        append(legs, tube(untwisted(leg), 0.3 * radius_, false));
      }
    }
    nodes_.push_back(mesh_node(r_, std::move(legs), grey));
  }

  /// A faint ball with three great circles.
  void add_spheres() {
    const bool two = view_.kind == S3View::Kind::two_balls;
    const uint32_t veil = add_material(r_, {.kind = Diffuse{},
                                            .color = min(props_.color("sphere_color"), splat(1.0)),
                                            .opacity = props_.number("sphere_opacity")});
    const Paint wire = color_paint(r_, splat(0.4));
    for (const double x : two ? std::vector{-S3View::ball_offset, S3View::ball_offset} : std::vector{0.0}) {
      nodes_.push_back(solid_node({Sphere{}, {1}}, paint_of(r_, veil, veil), Transform::translation(x_axis * x)));
      for (const Vec& axis : {x_axis, y_axis, z_axis}) {
        nodes_.push_back(
            solid_node({Torus{}, {1, 0.2 * radius_}}, wire, Transform::frame(upright_basis(axis), x_axis * x)));
      }
    }
  }

  void add_names() {
    const auto name = [&](const std::string& text, const Quaternion& q) {
      const Quaternion turned = view_.left * q * view_.right;
      const bool slice = view_.kind == S3View::Kind::slice;
      // In the vector view, -1 falls on 1.
      if (!view_.shows(q) || (slice && abs(turned.v.y) > 0.9) ||
          (view_.kind == S3View::Kind::vector && turned.w < -0.9))
        return;
      const Vec outward = slice ? view_.point(q) : turned.v;
      const bool central = length(outward) < 0.3;
      r_.labels.push_back(
          {.mark = {.text = RichText::math(text), .anchor = {central ? 1.5 : 0.5, central ? 1.0 : 0.5}, .size = 0},
           .place = {view_.point(q) + outward * 0.17, true}});
      add_dot(view_, q, 1.1, color_paint(r_, splat(0.4)));
    };
    name("1", {});
    name("-1", {-1, {}});
    name("\\mathbf{i}", {0, x_axis});
    name("\\mathbf{j}", {0, y_axis});
    name("\\mathbf{k}", {0, z_axis});
    if (view_.kind == S3View::Kind::slice) name("-\\mathbf{k}", {0, -z_axis});
  }

  ShotReader& r_;
  const Properties& props_;
  S3View view_;
  double radius_;
  std::vector<Node> nodes_;
};

}  // namespace

NodeTypes plot_types() {
  return {
      {{"s3_plot",
        "Paths of unit quaternions, drawn in a ball of radius 1.",
        {{"of", "any", required,
          "A rotation, or the name of an earlier node, or a list of these. A node gives its shells at this "
          "instant, its curve's frames, its demonstrator's belt, or else its `rotate`."},
         {"view", "vector|stereographic|two_balls|slice", "vector",
          "The vector part; the projection from -1; the vector part in one ball for w < 0 and another for w > 0; "
          "or the sphere j = 0 with 1 on top, onto which a path in another such slice is turned."},
         {"left", "rotation", "",
          "With `right`, turns the view in four dimensions: q is drawn at left · q · right."},
         {"right", "rotation", "", "See `left`."},
         {"radius", "number", "0.018", "Of the line.", positive},
         {"palette", "material[]", "", "For the paths in turn."},
         {"keys", "flag", "true", "Shows a track's keys."},
         {"polygon", "flag", "false", "Shows a rational spline's control polygon."},
         {"marker", "flag", "true", "Shows the present orientation, or the innermost shell's."},
         {"sphere", "flag", "true", "Shows the ball."},
         {"sphere_color", "color", R"("#dde5ef")", "Of the ball. One near the background's is the least noisy."},
         {"sphere_opacity", "number", "0.12", "Of the ball.", unit_range},
         {"names", "flag", "true", "Labels 1, -1, i, j and k."}}},
       [](ShotReader& r, const Properties& props) { return Plot(r, props).build(); }}};
}

}  // namespace beltrace
