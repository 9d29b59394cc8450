#include "mesh/sweep.h"
#include "scene/types/looks.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

Paint paint_for(ShotReader& r, const Properties& props, const Piece& piece) {
  if (r.inherited.front || !piece.look) return inherited_paint(r, r.inherited.back.has_value());
  const uint32_t index = material_of(r, piece, props["file"].where);
  return paint_of(r, index, r.inherited.back.value_or(index));
}

Node build_mesh(ShotReader& r, const Properties& props) {
  const Quaternion upright = Quaternion::between(props.direction("up"), y_axis);
  const Model* model = r.assets.model(props["file"], props.number("crease"), r.problems);
  if (model == nullptr) return group_of({});
  std::vector<Node> pieces;
  for (const Piece& piece : model->pieces) pieces.emplace_back(piece.shape, paint_for(r, props, piece));
  Node node = group_of(std::move(pieces));
  node.transform = Transform::rotation(upright) * Transform::translation(model->pieces[0].shape.mesh->origin);
  if (!props.has("fit")) return node;
  const Bounds bounds = node.bounds();
  node.transform = Transform::scaling(splat(props.number("fit") / max(largest(bounds.high - bounds.low), 1e-30))) *
                   Transform::translation(-(bounds.low + bounds.high) / 2) * node.transform;
  return node;
}

Node build_arrow(ShotReader& r, const Properties& props) {
  const Vec from = props.vector("from");
  const Vec to = props.vector("to");
  if (length(to - from) < 1e-9) return group_of({});
  return mesh_node(r, arrow(from, to, props.number("radius")), inherited_paint(r));
}

Node build_axes(ShotReader& r, const Properties& props) {
  const std::vector<const Value*> names = props.list("names");
  if (!names.empty() && names.size() != 3)
    props.error("names", "there are three axes; give three names, or [] for none");
  const double reach = props.number("length");
  std::vector<Node> arrows;
  for (size_t i = 0; i < 3; ++i) {
    const Vec axis = std::array{x_axis, y_axis, z_axis}[i];
    const Paint paint =
        r.inherited.front ? inherited_paint(r) : color_paint(r, palette_color(std::array{3, 2, 0}[i]));
    arrows.push_back(mesh_node(r, arrow({}, axis * reach, reach * props.number("radius")), paint));
    if (names.size() == 3)
      r.labels.push_back({{.text = RichText::math(names[i]->text), .size = 0}, {axis * (1.12 * reach), true}});
  }
  return group_of(std::move(arrows));
}

}  // namespace

NodeTypes mesh_types() {
  return {
      {{"mesh",
        "Triangles from a file. Nodes that name one file share it. With no `material`, it keeps the file's "
        "colours.",
        {{"file", "file", required, "OBJ, PLY, STL, OFF or glTF."},
         {"up", "direction", "y", "The file's up axis, which is turned to y."},
         {"fit", "number", "", "Centres it, and scales it so that its longest side has this length.", positive},
         {"crease", "number", "40", "If the file has no normals, edges sharper than this stay sharp.", {0, 175}}}},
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
