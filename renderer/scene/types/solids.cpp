#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

Node plain(Reading& reading, const Solid& solid, const Transform& placement = {}) {
  return solid_node(solid, inherited_paint(reading), placement);
}

double rounding(const Fields& f, double most) {
  if (f.number("round") > most * (1 + 1e-9))
    f.error("round", "the rounding is more than half the shape's thickness; lower it");
  return min(f.number("round"), most);
}

Node build_box(Reading& r, const Fields& f) {
  const Vec size = f.number_or_vector("size");
  return plain(r, {Box{}, Box::sizes(size, rounding(f, smallest(size) / 2))});
}

Node build_cylinder(Reading& r, const Fields& f) {
  const double round = rounding(f, min(f.number("radius"), f.number("height") / 2));
  return plain(r, {Cylinder{}, {f.number("radius") - round, f.number("height") / 2 - round, round}});
}

Transform plane_placement(const Vec& normal, double offset) {
  return Transform::frame(upright_basis(normal), normal * offset);
}

Node build_floor(Reading& r, const Fields& f) {
  const double height = f.has("height") ? f.number("height") : r.subject ? r.subject().lowest : 0;
  const uint32_t material = r.inherited.front
                                ? *r.inherited.front
                                : add_material(r, {.kind = Diffuse{}, .color = splat(0.7), .catcher = true});
  return solid_node({Plane{}}, paint_of(r, material, material), plane_placement(y_axis, height));
}

template <Platonic Kind>
Type<BuildNode> polyhedron(std::string_view name) {
  return {{name,
           "A regular solid.",
           {{"radius", "number", "1", "The distance of its vertices from its centre.", positive}}},
          [](Reading& r, const Fields& f) {
            return plain(r, {Polyhedron{Kind}, {f.number("radius") * inradius_of(Kind)}});
          }};
}

Node build_formula(Reading& r, const Fields& f) {
  const Evaluation::Names names(r, f.whole().find("parameters"));
  Formula formula{{}, f.number("radius"), f.number("thickness")};
  auto expression = r.expression(f["f"], {"x", "y", "z"});
  if (!expression) return group_of({});
  formula.expression = std::move(*expression);
  return Node(std::make_shared<const Formula>(std::move(formula)), inherited_paint(r, true));
}

Node build_julia(Reading& r, const Fields& f) {
  const std::vector<double> c = r.numbers(f["c"], 4, {-10, 10});
  Node set = plain(
      r, {Julia{{c[0], {c[1], c[2], c[3]}}, f.number("slice"), f.number("detail"), f.integer("iterations")}, {1}});
  if (!f.has("cut")) return set;
  const Paint paint = inherited_paint(r, true);
  Node cut = solid_node({Plane{}}, paint_of(r, paint.back, paint.back),
                        plane_placement(f.direction("cut"), f.number("cut_offset")));
  return Node(Combination{Operation::intersect, {std::move(set), std::move(cut)}});
}

}  // namespace

NodeTypes solid_types() {
  const Key round{"round", "number", "0", "The radius of its edges.", not_negative};
  return {
      {{"sphere", "A ball.", {{"radius", "number", "1", "Its radius.", positive}}},
       [](Reading& r, const Fields& f) {
         return plain(r, {Sphere{}, {f.number("radius")}});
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
       [](Reading& r, const Fields& f) {
         return plain(r, {Capsule{}, {f.number("radius"), f.number("height") / 2}});
       }},
      {{"torus",
        "A ring about the z axis.",
        {{"major", "number", "1", "The ring's radius.", positive},
         {"minor", "number", "0.25", "The tube's radius.", positive}}},
       [](Reading& r, const Fields& f) {
         return plain(r, {Torus{}, {f.number("major"), f.number("minor")}});
       }},
      {{"plane",
        "All that is below a plane.",
        {{"normal", "direction", "y", "Out of the solid."},
         {"offset", "number", "0", "Its distance from the origin, along the normal."}}},
       [](Reading& r, const Fields& f) {
         return plain(r, {Plane{}}, plane_placement(f.direction("normal"), f.number("offset")));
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
      {{"formula",
        "The solid where f is defined and negative, cut to a ball. f need not be a distance.",
        {{"f", "formula", required, "In x, y, z and r."},
         {"radius", "number", "1", "Of the ball.", positive},
         {"thickness", "number", "0",
          "If set, the surface f = 0 is drawn as a sheet, with `back` on the side f < 0.", not_negative},
         {"parameters", "number{}", "", "Names for this formula alone."}}},
       build_formula},
      {{"julia",
        "A quaternion Julia set: the x + yi + zj + slice·k that stay bounded under q² + c. The no-holes promise "
        "does not cover it.",
        {{"c", "any", "[-0.2, 0.6, 0.2, 0.2]", "The constant, as [w, x, y, z]. It may be keyed."},
         {"slice", "number", "0", "The fourth coordinate.", {-4, 4}},
         {"iterations", "integer", "11", "More give finer folds.", {1, 200}},
         {"detail", "number", "0.002", "How much it is thickened.", {1e-5, 0.2}},
         {"cut", "direction", "", "Removes what is on this side of a plane. The cut face has the `back` material."},
         {"cut_offset", "number", "0", "The plane's distance from the origin."}}},
       build_julia},
  };
}

}  // namespace beltrace
