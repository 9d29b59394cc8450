#include "scene/types/display.h"
#include "scene/types/materials.h"
#include "scene/types/mesh_solids.h"
#include "scene/types/mesh_sources.h"

namespace beltrace {
namespace {

/// For all but a file's own faces as they are.
Node build_drawn_mesh(ShotReader& r, const Properties& props, const Quaternion& upright) {
  const bool has_view4 = props.has("view4");
  const auto source = remember_keys<std::optional<MeshSource>>(
      r, props, {"file", "vertices", "faces", "colors", "pose", "fit"},
      [&](const Properties& some) { return read_mesh_source(r, some, has_view4); }, has_view4);
  const DrawingStyle style = read_style(r, props, *source ? source->value().reach : 1);
  const double crease = props.number("crease");
  if (!*source) return group_of({});
  const bool keeps_normals = !has_view4 && !props.has("vertices");
  const auto drawing = r.drawn(Fingerprint::of(source.inputs, style, crease),
                               [=] { return draw_soup(source->value().soup, style, crease, keeps_normals); });
  const Attachments attachments(r);
  Node node = drawing_node(r, props, *drawing, style, false);
  node.transform = Transform::rotation(upright);
  attachments.move(r, upright, [&](const Vec& p) { return rotate(p, upright); });
  return node;
}

Node build_faces(ShotReader& r, const Properties& props) {
  if (!props.has("file") && !props.has("vertices"))
    throw InputError("mesh needs the key 'file', or else 'vertices' and 'faces'; add it");
  const Quaternion upright = Quaternion::between(props.direction("up"), y_axis);
  if (has_display_keys(props) || props.has("vertices") || props.has("faces") || props.has("colors") ||
      props.has("pose"))
    return build_drawn_mesh(r, props, upright);
  const Model* model = r.assets().model(r, props["file"], props.number("crease"), ModelForm::pieces);
  if (model == nullptr) return group_of({});
  if (model->soup) return build_drawn_mesh(r, props, upright);
  Transform placement = Transform::rotation(upright) * Transform::translation(model->pieces[0].shape.mesh->origin);
  const auto group = [&](double scale) {
    std::vector<Node> nodes;
    for (Piece piece : model->pieces) {
      if (piece.look) piece.look->absorption = piece.look->absorption / scale;
      const Paint paint = paint_for(r, piece, props["file"].where);
      nodes.emplace_back(shape_for(r, piece.shape, paint), paint);
    }
    Node node = group_of(std::move(nodes));
    node.transform = placement;
    return node;
  };
  if (!props.has("fit")) return group(1);
  const Bounds bounds = group(1).bounds();
  const double scale = props.number("fit") / max(largest(bounds.high - bounds.low), 1e-30);
  placement =
      Transform::scaling(splat(scale)) * Transform::translation(-(bounds.low + bounds.high) / 2) * placement;
  return group(scale);
}

Node build_mesh(ShotReader& r, const Properties& props) {
  return with_thickness(r, props, build_faces(r, props), Closure::scanned);
}

Node build_arrow(ShotReader& r, const Properties& props) {
  const Vec from = props.vector("from");
  const Vec to = props.vector("to");
  if (length(to - from) < 1e-9) return group_of({});
  return arrow_node(r, from, to, props.number("radius"), inherited_paint(r), props.whole().where);
}

Node build_axes(ShotReader& r, const Properties& props) {
  const std::vector<const Value*> names = props.list("names");
  if (!names.empty() && names.size() != 3)
    props.error("names", "there are three axes; give three names, or [] for none");
  const double reach = props.number("length");
  std::vector<Node> arrows;
  for (size_t i = 0; i < 3; ++i) {
    const Vec axis = std::array{x_axis, y_axis, z_axis}[i];
    const Paint paint = r.inherited.front ? inherited_paint(r) : color_paint(r, axis_color(static_cast<int>(i)));
    arrows.push_back(arrow_node(r, {}, axis * reach, reach * props.number("radius"), paint, props.whole().where));
    if (names.size() != 3) continue;
    report_at(r, names[i]->where, [&] {
      Label label = Label::naming(axis * (1.12 * reach), names[i]->text);
      label.where = names[i]->where;
      r.add_label(std::move(label));
    });
  }
  return group_of(std::move(arrows));
}

}  // namespace

NodeTypes mesh_types() {
  return {
      {{"mesh",
        "Faces and lines, from a file or from lists. Nodes that name one file share it. With no `material`, it "
        "keeps its own colours.",
        with_display_keys(with_solid_keys(
            {{"file", "file", "",
              "OBJ, PLY, STL, glTF, or Geomview's and Meshview's formats. With `view4`, a vertex's "
              "fourth number is w; otherwise it is a divisor."},
             {"vertices", "any", "",
              "Points of three or four numbers, in place of the file's. They may be keyed, and a key may be "
              "`{file: NAME}`, whose colours and UVs then change too. Faces that touch a NaN are left out."},
             {"faces", "any", "", "Each is a list of vertices, counted from 0, and anticlockwise from the front."},
             {"colors", "any", "",
              "One for each vertex, or else for each face. Numbers are linear, and `#rrggbb` is sRGB. A fourth "
              "number is the opacity."},
             {"pose", "number", "",
              "Which of a file's FRAMES, from 0; others are blended. By default they play through the shot."},
             {"up", "direction", "y", "The file's up axis, which is turned to y.", {}, Control::up_axis},
             {"fit", "number", "",
              "Centres it, and scales it so that its longest side has this length, before `view4`.", positive},
             {"crease",
              "number",
              "40",
              "If the file has no normals, edges sharper than this stay sharp.",
              {0, 175}}}))},
       build_mesh},
      {{"arrow",
        "A solid arrow.",
        {{"from", "vector", "[0, 0, 0]", "Its tail."},
         {"to", "vector", required, "Its tip."},
         {"radius", "number", "0.015", "Of its shaft.", positive}}},
       build_arrow},
      {{"axes",
        "Three labelled arrows.",
        {{"length", "number", "1", "Of each.", positive},
         {"radius", "number", "0.012", "Of a shaft, as a share of the length.", positive},
         {"names", "text[]", "[x, y, z]", "As `math` labels."}}},
       build_axes},
  };
}

}  // namespace beltrace
