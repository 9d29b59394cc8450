#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

std::vector<Key> belt_keys(std::vector<Key> own) {
  own.insert(own.end(),
             {{"width", "number", "0.2", "Across its faces.", positive},
              {"thickness", "number", "0.02", "Between its faces.", positive},
              {"from", "number", "0", "The distance from the origin at which it starts."},
              {"to", "number", "1", "The distance at which it ends."},
              {"round", "number", "0", "The radius of its edges, up to half its thickness.", not_negative}});
  return own;
}

/// The frame's z is along the belt, and its y is out of the front face.
Node belt(const Properties& props, const Basis<double>& frame, const Paint& paint) {
  const double from = props.number("from");
  const double to = props.number("to");
  if (to <= from)
    props.error(props.has("to") ? "to" : "from", "the belt ends before it starts; make 'from' less than 'to'");
  const Vec size{props.number("width"), props.number("thickness"), max(to - from, 1e-9)};
  return solid_node({Belt{}, Box::sizes(size, min(props.number("round"), smallest(size) / 2))}, paint,
                    Transform::frame(frame, frame.z * ((from + to) / 2)));
}

/// Fibonacci's spiral, except for the counts at which a regular solid is evener.
std::vector<Vec> spread_evenly(int count) {
  if (count == 1) return {z_axis};
  if (count == 2) return {z_axis, -z_axis};
  for (const Platonic solid : {Platonic::tetrahedron, Platonic::cube, Platonic::octahedron, Platonic::dodecahedron,
                               Platonic::icosahedron}) {
    if (faces_of(solid).size() == static_cast<size_t>(count)) return faces_of(solid);
  }
  std::vector<Vec> directions;
  for (int i = 0; i < count; ++i) {
    const double y = count == 3 ? 0 : 1 - (2.0 * i + 1) / count;
    const auto [x, z] = on_circle(std::sqrt(1 - y * y), count == 3 ? i / 3.0 : i * 0.381966011250105);
    directions.push_back({x, y, z});
  }
  return directions;
}

std::vector<Vec> belt_directions(const Properties& props) {
  props.exclusive({"count", "faces", "vertices"});
  if (props.has("faces")) return faces_of(props.choice<Platonic>("faces"));
  if (props.has("vertices")) return vertices_of(props.choice<Platonic>("vertices"));
  return spread_evenly(props.integer("count"));
}

Node build_belts(ShotReader& r, const Properties& props) {
  std::vector<MaterialPtr> palette;
  for (const Value* item : props.list("palette")) palette.push_back(read_material(r, *item));
  if (palette.empty() && r.inherited.front) palette.push_back(r.inherited.front);
  for (size_t i = 0, wanted = palette.empty() ? 6 : 0; i < wanted; ++i)
    palette.push_back(color_material(r, palette_color(i)));

  std::vector<Paint> paints;
  for (const MaterialPtr& front : palette) {
    const MaterialPtr own_back = shared_material(paler(*front, props.number("paler")));
    const bool has_own_back = props.has("palette") || !r.inherited.front;
    paints.push_back(paint_of(front, r.inherited.back ? r.inherited.back : has_own_back ? own_back : front));
  }
  const std::vector<Vec> directions = belt_directions(props);
  r.count_nodes(directions.size(), props.whole().where);
  std::vector<Node> all;
  for (const Vec& direction : directions) {
    // On the axes, this puts each pair of belts perpendicular to the other two.
    const Vec up = abs(direction.z) > 0.999   ? y_axis
                   : abs(direction.x) > 0.999 ? z_axis
                   : abs(direction.y) > 0.999 ? x_axis
                                              : y_axis;
    all.push_back(belt(props, upright_basis(direction, up), paints[all.size() % paints.size()]));
  }
  return Node(Combination{Operation::unite, std::move(all)});
}

}  // namespace

NodeTypes belt_types() {
  constexpr std::string_view solids = "tetrahedron|cube|octahedron|dodecahedron|icosahedron";
  return {
      {{"belt",
        "A flat strip that points away from the origin, with `material` on one face and `back` on the other.",
        belt_keys({{"direction", "direction", "z", "Along it."},
                   {"normal", "direction", "y", "Roughly, out of its front face."}})},
       [](ShotReader& r, const Properties& props) {
         return belt(props, upright_basis(props.direction("direction"), props.direction("normal")),
                     inherited_paint(r, true));
       },
       true},
      {{"belts", "Many belts from one core.",
        belt_keys(
            {{"count", "integer", "6", "How many, spread evenly.", {1, 100'000}},
             {"faces", solids, "", "One through each face of this solid, in place of `count`."},
             {"vertices", solids, "", "One through each vertex."},
             {"palette", "material[]", "", "They take these in turn, with paler backs unless `back` is given."},
             {"paler", "number", "0.45", "How much paler those backs are.", unit_range}})},
       build_belts},
  };
}

}  // namespace beltrace
