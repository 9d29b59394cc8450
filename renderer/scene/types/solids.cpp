#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

Node plain(ShotReader& reader, const Solid& solid, const Transform& placement = {}) {
  return solid_node(solid, inherited_paint(reader), placement);
}

double rounding(const Properties& props, double most) {
  if (props.number("round") > most * (1 + 1e-9))
    props.error("round", "the rounding is more than half the shape's thickness; lower it");
  return min(props.number("round"), most);
}

Node build_box(ShotReader& r, const Properties& props) {
  const Vec size = props.number_or_vector("size");
  return plain(r, {Box{}, Box::sizes(size, rounding(props, smallest(size) / 2))});
}

Node build_cylinder(ShotReader& r, const Properties& props) {
  const double round = rounding(props, min(props.number("radius"), props.number("height") / 2));
  return plain(r, {Cylinder{}, {props.number("radius") - round, props.number("height") / 2 - round, round}});
}

Transform plane_placement(const Vec& normal, double offset) {
  return Transform::frame(upright_basis(normal), normal * offset);
}

Node build_floor(ShotReader& r, const Properties& props) {
  const double height = props.has("height") ? props.number("height") : r.floor_height();
  static const MaterialPtr catcher = shared_material({ShadowCatcher{}, splat(0.7)});
  return Node(Primitive{{Plane{}}, plane_placement(y_axis, height), true},
              paint_of(r.inherited.front ? r.inherited.front : catcher));
}

template <Platonic Kind>
Type<BuildNode> polyhedron(std::string_view name) {
  return {{name,
           "A regular solid.",
           {{"radius", "number", "1", "The distance of its vertices from its centre.", positive}}},
          [](ShotReader& r, const Properties& props) {
            static const Polyhedron shape = Polyhedron::regular(Kind);
            return plain(r, {shape, {props.number("radius") * inradius_of(Kind)}});
          }};
}

Node build_julia(ShotReader& r, const Properties& props) {
  const std::vector<double> c = r.numbers(props["c"], 4, {-10, 10});
  Node set = plain(r, {Julia{{c[0], {c[1], c[2], c[3]}},
                             props.number("slice"),
                             props.number("detail"),
                             props.integer("iterations"),
                             props.choice<int>("slice_axis")},
                       {1}});
  if (!props.has("cut")) return set;
  const Paint paint = inherited_paint(r, true);
  Node cut = solid_node({Plane{}}, paint_of(paint.back),
                        plane_placement(props.direction("cut"), props.number("cut_offset")));
  return Node(Combination{Operation::intersect, {std::move(set), std::move(cut)}});
}

}  // namespace

NodeTypes solid_types() {
  const Key round{"round", "number", "0", "The radius of its edges.", not_negative};
  NodeTypes types{
      {{"sphere", "A ball.", {{"radius", "number", "1", "Its radius.", positive}}},
       [](ShotReader& r, const Properties& props) {
         return plain(r, {Sphere{}, {props.number("radius")}});
       }},
      {{"box", "A box.", {{"size", "scale", "1", "Its full edge lengths.", positive}, round}}, build_box},
      {{"cylinder",
        "A cylinder about the z axis.",
        {{"radius", "number", "0.5", "Its radius.", positive},
         {"height", "number", "1", "Its full length.", positive},
         round}},
       build_cylinder},
      {{"capsule",
        "A cylinder about the z axis, with a half ball on each end.",
        {{"radius", "number", "0.25", "Its radius.", positive},
         {"height", "number", "1", "The length of the straight part.", not_negative}}},
       [](ShotReader& r, const Properties& props) {
         return plain(r, {Capsule{}, {props.number("radius"), props.number("height") / 2}});
       }},
      {{"torus",
        "A ring about the z axis.",
        {{"major", "number", "1", "The ring's radius.", positive},
         {"minor", "number", "0.25", "The tube's radius.", positive}}},
       [](ShotReader& r, const Properties& props) {
         return plain(r, {Torus{}, {props.number("major"), props.number("minor")}});
       }},
      {{"plane",
        "All that is below a plane.",
        {{"normal", "direction", "y", "Out of the solid."},
         {"offset", "number", "0", "Its distance from the origin, along the normal."}}},
       [](ShotReader& r, const Properties& props) {
         return plain(r, {Plane{}}, plane_placement(props.direction("normal"), props.number("offset")));
       }},
      {{"floor",
        "A level plane that, unless it has a material, shows only the shadows that fall on it.",
        {{"height", "number", "", "Its y; by default, the lowest that the objects go."}}},
       build_floor},
      polyhedron<Platonic::tetrahedron>("tetrahedron"),
      polyhedron<Platonic::cube>("cube"),
      polyhedron<Platonic::octahedron>("octahedron"),
      polyhedron<Platonic::dodecahedron>("dodecahedron"),
      polyhedron<Platonic::icosahedron>("icosahedron"),
      formula_type(),
      {{"julia",
        "A quaternion Julia set: a slice of the q that stay bounded under q² + c. The no-holes promise does not "
        "cover it.",
        {{"c", "any", "[-0.2, 0.6, 0.2, 0.2]", "The constant, as [w, x, y, z]. It may be keyed."},
         {"slice", "number", "0", "The fourth coordinate.", {-4, 4}},
         {"slice_axis", "real|i|j|k", "k",
          "The component that is held at `slice`. The others are x, y and z, in order: `k` gives x + yi + zj, and "
          "`real` the pure xi + yj + zk."},
         {"iterations", "integer", "11", "More give finer folds.", {1, 200}},
         {"detail", "number", "0.002", "How much it is thickened.", {1e-5, 0.2}},
         {"cut", "direction", "", "Removes what is on this side of a plane. The cut face has the `back` material."},
         {"cut_offset", "number", "0", "The plane's distance from the origin."}}},
       build_julia},
  };
  for (Type<BuildNode>& type : types) type.is_quick = type.form.name != "formula";
  return types;
}

}  // namespace beltrace
