#include "scene/types/display.h"

#include <fmt/format.h>

#include "scene/types/materials.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

/// The same paint, with a copy of each material that has been changed.
template <class Change>
Paint changed(const Paint& paint, const Change& change) {
  const auto copy = [&](Material material) {
    change(material);
    return shared_material(std::move(material));
  };
  const MaterialPtr front = copy(*paint.front);
  return paint_of(front, paint.back == paint.front ? front : copy(*paint.back));
}

void thin_out(Material& material, double opacity) {
  material.opacity *= opacity;
  material.cutoff.reset();
}

class Display {
 public:
  Display(ShotReader& reader, const Properties& props, const DrawingStyle& style)
      : r_(reader), props_(props), style_(style) {}

  Node build(const Drawing& drawing, bool two_tone) {
    const double opacity = props_.number("face_opacity");
    for (const Piece& piece : drawing.faces) {
      const Paint paint = face_paint(piece, two_tone);
      add(piece, opacity < 1 ? changed(paint, [&](Material& m) { thin_out(m, opacity); }) : paint);
    }
    for (const Piece& piece : drawing.lines) add(piece, wire_paint(piece, {"edge_material"}, false));
    for (const Piece& piece : drawing.edges) add(piece, wire_paint(piece, {"edge_material"}, style_.faces));
    for (const Piece& piece : drawing.vertices)
      add(piece, wire_paint(piece, {"vertex_material", "edge_material"}, style_.faces));
    for (const Piece& piece : drawing.normals) add(piece, color_paint(r_, palette_color(3)));
    if (!props_.has("face_opacity")) mark_as_run(nodes_);  // Veils have BVHs of their own.
    for (Node& node : nodes_) node.transform = Transform::translation(drawing.origin);
    if (props_.includes("show", "sphere")) add_sphere();
    if (props_.includes("show", "axes")) add_axes();
    if (props_.includes("show", "palette")) add_legend();
    return group_of(std::move(nodes_));
  }

 private:
  void add(const Piece& piece, const Paint& paint) { nodes_.push_back(piece_node(r_, piece, paint, where_)); }

  Paint face_paint(const Piece& piece, bool two_tone) {
    if (style_.palette) return tinted_paint(r_);
    if (props_.is("coloring", "material")) return paint_for(r_, piece, where_, two_tone);
    const MaterialPtr front = inherited_paint(r_).front;
    const bool has_own_back = r_.inherited.back && Fingerprint::of(r_.inherited.back) != Fingerprint::of(front);
    const MaterialPtr back = props_.is("coloring", "plain") ? front
                             : has_own_back                 ? r_.inherited.back
                                            : color_material(r_, palette_color(r_.inherited.object + 1));
    return changed(paint_of(front, back), [&](Material& material) {
      if (!material.textures.empty()) material.color = palette_color(r_.inherited.object);
      material.textures.clear();
    });
  }

  /// On faces, wires are dark unless they are given a colour.
  Paint wire_paint(const Piece& piece, std::initializer_list<std::string_view> keys, bool on_faces) {
    for (const std::string_view key : keys) {
      if (props_.has(key)) return paint_of(read_material(r_, props_[key]));
    }
    if (style_.palette) return tinted_paint(r_);
    return on_faces ? color_paint(r_, {0.012, 0.016, 0.028}) : paint_for(r_, piece, where_);
  }

  void add_sphere() {
    nodes_.push_back(solid_node({Sphere{}, {1}}, paint_of(shared_material({Diffuse{}, {0.6, 0.66, 0.75}, 0.2}))));
  }

  void add_axes() {
    const View4& view = style_.view;
    const double reach = min(1.25 * style_.palette.reach, 0.6 * view.deepest);
    for (int axis = 0; axis < 4; ++axis) {
      const Vec tip = view.point(view.turn(axis4(axis) * reach));
      if (length(tip) < 0.02 * reach) continue;  // The axis is seen end on.
      nodes_.push_back(arrow_node(r_, {}, tip, 0.008 * reach, color_paint(r_, axis_color(axis)), where_));
      r_.add_label(Label::naming(tip + normalize(tip) * (0.09 * reach), std::string(1, "xyzw"[axis])));
    }
  }

  /// A column of blocks at the picture's right edge, with the depths at its ends.
  void add_legend() {
    constexpr int blocks = 48;
    constexpr double size = 8;  // In points.
    const DepthPalette palette{props_.colors("depth_colors", 1), style_.palette.reach};
    const auto put = [&](const std::string& text, double height, const std::optional<Color>& color) {
      r_.add_label({.mark = {.text = RichText::plain(text),
                             .size = size,
                             .font = color ? "Liberation Sans" : "",
                             .color = color.value_or(Color())},
                    .place = {{1, 0.5, 0}},
                    .offset = {-2.5 * size, -6 * size * height},
                    .has_color = color.has_value()});
    };
    for (int i = 0; i <= blocks; ++i) {
      const double height = 2.0 * i / blocks - 1;
      put("\u2588", height, palette.at(height * palette.reach).color.as<double>());
    }
    put(fmt::format("{:.3g}", palette.reach), 1.22, {});
    put(fmt::format("\u2212{:.3g}", palette.reach), -1.22, {});
  }

  ShotReader& r_;
  const Properties& props_;
  const DrawingStyle& style_;
  const Location& where_ = props_.whole().where;
  std::vector<Node> nodes_;
};

}  // namespace

std::vector<Key> with_view4_keys(std::vector<Key> own, bool has_faces) {
  own.insert(
      own.end(),
      {{"view4", "view4", "", "How four dimensions are taken to three.", {}, Control::fourth},
       {"coloring",
        has_faces ? "material|depth|plain|sides" : "material|depth",
        "material",
        has_faces ? "`material` goes by `material` and `back`, or by the file. `depth` goes by the depth in four "
                    "dimensions, `plain` is one colour, and `sides` is two."
                  : "`depth` colours it by the depth in four dimensions.",
        {},
        has_faces ? Control::toggle : Control::toggle_in_4d},
       {"depth_colors", "color[]", R"(["#2a3990", "#1f8fc4", "#69c9a4", "#f6d55c", "#ee7b30", "#b5213d"])",
        "For the depths from -R to R, where R is the greatest distance from the origin."}});
  return own;
}

std::vector<Key> with_display_keys(std::vector<Key> own) {
  own = with_view4_keys(std::move(own), true);
  own.insert(
      own.end(),
      {{"show",
        "faces|edges|vertices|normals|sphere|axes|palette[]",
        "faces",
        "Edges are tubes and vertices are balls. `sphere` is the unit sphere, `axes` the four axes through "
        "`view4`, and `palette` a key to the depths.",
        {},
        Control::toggle},
       {"face_opacity", "number", "1", "Multiplies that of the faces alone.", unit_range, Control::toggle},
       {"edge_radius", "number", "", "By default it suits the size and the spacing.", positive},
       {"vertex_radius", "number", "", "By default, 2.5 times the edges'.", positive},
       {"edge_material", "material", "", "By default, edges on faces are dark, unless they are coloured by depth."},
       {"vertex_material", "material", "", "By default, the edges'."}});
  return own;
}

bool has_display_keys(const Properties& props) {
  static const std::vector<Key> keys = with_display_keys({});
  return std::ranges::any_of(keys, [&](const Key& key) { return props.has(key.name); });
}

DepthPalette read_depth_palette(const Properties& props, double reach) {
  std::vector<Color> colors = props.colors("depth_colors", 1);
  if (!props.is("coloring", "depth")) colors.clear();
  for (Color& color : colors) color = min(color, splat(1.0));
  return {colors, max(reach, 1e-12)};
}

DrawingStyle read_style(ShotReader& reader, const Properties& props, double reach) {
  return {read_view4(reader, props["view4"]),     props.includes("show", "faces"),
          props.includes("show", "edges"),        props.includes("show", "vertices"),
          props.includes("show", "normals"),      props.number_if_given("edge_radius"),
          props.number_if_given("vertex_radius"), read_depth_palette(props, reach)};
}

Paint tinted_paint(ShotReader& reader) {
  return changed(inherited_paint(reader), [](Material& material) {
    material.color = splat(1.0);
    material.textures = {{Unchanged{}, Texture::Coordinates::vertex_color}};
  });
}

Paint paint_for(ShotReader& reader, const Piece& piece, const Location& where, bool two_tone) {
  if (reader.inherited.front || !piece.look)
    return inherited_paint(reader, two_tone || reader.inherited.back != nullptr);
  const MaterialPtr own = material_of(reader, piece, where);
  return paint_of(own, reader.inherited.back ? reader.inherited.back : own);
}

Node drawing_node(ShotReader& reader, const Properties& props, const Drawing& drawing, const DrawingStyle& style,
                  bool two_tone) {
  return Display(reader, props, style).build(drawing, two_tone);
}

void add_triads(ShotReader& reader, std::span<const Piece> triads, const Location& where,
                std::vector<Node>& nodes) {
  for (size_t i = 0; i < triads.size(); ++i) {
    if (triads[i].shape.mesh->primitives() > 0)
      nodes.push_back(
          piece_node(reader, triads[i], color_paint(reader, axis_color(static_cast<int>(i % 3))), where));
  }
}

}  // namespace beltrace
