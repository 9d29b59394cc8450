#include "scene/types/nodes.h"

#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "mesh/strands.h"
#include "scene/types/materials.h"
#include "scene/types/mesh_solids.h"
#include "scene/types/rotations.h"
#include "scene/types/sections.h"
#include "trace/split.h"

namespace beltrace {
namespace {

const NodeTypes& node_types() {
  static const NodeTypes types = [] {
    NodeTypes all;
    for (const NodeTypes& some : {solid_types(), belt_types(), combination_types(), mesh_types(), curve_types(),
                                  surface_types(), demonstrator_types(), plot_types()}) {
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }();
  return types;
}

/// Returns the rotation. A node that an animation shrinks to nothing is emptied.
Quaternion place(ShotReader& reader, const Properties& props, Node& node) {
  Transform transform;
  if (props.has("scale")) {
    const Vec scale = props.number_or_vector("scale");
    if (smallest(abs(scale)) >= 1e-9) {
      transform = Transform::scaling(scale);
    } else {
      node = group_of({});
      if (reader.at_time(reader.clock().time + 0.37, [&] { return props.number_or_vector("scale"); }) == scale &&
          !props["scale"].is_map()) {
        props.error("scale", "a scale of zero leaves nothing; give another, or remove the node");
      }
    }
  }
  const Quaternion rotation = props.has("rotate") ? read_rotation(reader, props["rotate"]) : Quaternion{};
  if (props.has("rotate")) transform = Transform::rotation(rotation) * transform;
  if (props.has("translate")) transform.offset = props.vector("translate");
  node.transform = transform;
  return rotation;
}

/// Finds now, with its place, what would make subdividing the node's meshes fail.
void count_subdivided(ShotReader& reader, const Node& node, const Location& where) {
  const std::optional<double> tolerance = node.contains(is_mesh) ? reader.mesh_tolerance() : std::nullopt;
  if (!tolerance) return;
  const auto count = [&] {
    size_t sum = 0;
    for (const PlacedMesh& placed : placed_meshes(node))
      sum += subdivided_count(*placed.shape.mesh, placed.chain, placed.tolerance(*tolerance));
    return sum;
  };
  report_at(reader, where, [&] {
    reader.count_triangles(*reader.remember<size_t>(where, Fingerprint::of(node, tolerance), count), where);
  });
}

/// What the node's type makes of its own keys. That does not depend on where the node is put, or how it is
/// deformed.
Node read_content(ShotReader& reader, const Properties& props, const Type<BuildNode>& type) {
  const auto build = [&](const Properties& own) {
    Node node = group_of({});
    report_at(reader, props.whole().where, [&] { node = type.build(reader, own); });
    return node;
  };
  if (type.is_quick) return build(props);
  const Value own = props.whole().filtered([&](const std::string& key) {
    return key == "type" || std::ranges::count(type.form.keys, key, &Key::name) > 0;
  });
  const auto content = reader.remember_gathering<std::pair<Node, Notes>>(own, [&] {
    const Inherited inherited = reader.inherited;
    Node node = build({reader, own, node_family()});
    reader.inherited = inherited;
    return std::pair{std::move(node), reader.notes};
  });
  reader.add(content->second, own.where);
  reader.notes = content->first.second;
  return content->first.first;
}

/// They may show what `inspect` says of the node.
void read_labels(ShotReader& reader, const Properties& props) {
  std::list<Evaluation::Names> figures;
  for (const auto& [name, values] : reader.notes.figures) {
    if (values.size() == 1 && !reader.knows(name)) figures.emplace_back(reader, name, values[0]);
  }
  for (const Value* label : props.list("labels")) read_label(reader, *label);
}

void require_labels_placed(ShotReader& reader, const Attachments& attachments, const Properties& props) {
  for (const Label& label : std::span(reader.gathered.labels).subspan(attachments.labels)) {
    if (length(label.place.at) + (label.arrow ? length(label.arrow->at) : 0) < infinity) continue;
    reader.problems.error(
        label.where.source ? label.where : props["deform"].where,
        "a map gives this label's point nowhere to go; move the point, or take the label out of the node");
  }
}

/// Of a single solid, as a share of how far it reaches from its own origin.
double thinness(const Node& node) {
  if (const auto* formula = std::get_if<std::shared_ptr<const Formula>>(&node.content))
    return (*formula)->thickness > 0 ? (*formula)->thickness / node.rest_bounds.reach() : 1;
  const auto* primitive = std::get_if<Primitive>(&node.content);
  if (primitive == nullptr || !node.rest_bounds.finite() || node.rest_bounds.empty()) return 1;
  const Transform placed = node.transform * primitive->placement;
  const Bounds bounds = primitive->solid.bounds();
  const Transform undo = placed.inverse();
  double thinnest = primitive->solid.thinnest() * placed.stretch(), widest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double width = (bounds.high - bounds.low)[axis] / length(undo.rows[axis]);
    thinnest = min(thinnest, width);
    widest = max(widest, width);
  }
  return 2 * thinnest / widest;
}

bool holds_nodes(const KeyTable& type) {
  return type.name == "part" ||
         std::ranges::any_of(type.keys, [](const Key& key) { return key.type.starts_with("node"); });
}

Node build(ShotReader& reader, const Properties& props, size_t member) {
  const Attachments attachments(reader);
  const std::string name = props.text("name");
  const bool reported = !name.empty() || reader.inherited.depth == 1;
  if (reported) reader.gathered.reports.push_back({name.empty() ? std::to_string(reader.inherited.object) : name});
  if (props.has("material")) {
    reader.inherited.front = read_material(reader, props["material"]);
    reader.inherited.back.reset();
  }
  if (props.has("back")) reader.inherited.back = read_material(reader, props["back"]);
  if (props.has("deform")) reader.inherited.deformed = true;
  if (props.has("scale") && reader.inherited.blend_reach > 0)
    reader.inherited.blend_reach /= max(smallest(abs(props.number_or_vector("scale"))), 1e-9);

  Node node = props.is_complete() ? read_content(reader, props, node_types()[member]) : group_of({});
  if (!node.deformations.empty() || !node.transform.is_identity())
    node = Node(Combination{Operation::unite, {std::move(node)}});
  if (props.has("labels")) read_labels(reader, props);
  for (const Value* deformation : props.list("deform")) read_deformation(reader, *deformation, node);
  if (props.has("deform")) count_subdivided(reader, node, props["deform"].where);
  const Quaternion rotation = place(reader, props, node);
  if (!name.empty()) node.name = std::make_shared<const std::string>(name);
  if (node.local_bounds().finite() && node.bounds().reach() > 1e12) {
    props.error("scale", "this node reaches over 1e12 from the origin, where floats fail; scale the scene down");
  }

  if (const double share = thinness(node); share > 0 && share < 2 * budget::field) {
    reader.warn(props.whole().where,
                "this is too thin beside its size for floats, and may have holes; make it at least 1e-5 as thick "
                "as it is wide, or draw it as a `surface`");
  }

  attachments.move(reader, rotation, [&](const Vec& p) { return node.place(p); });
  if (has_own_map(node)) require_labels_placed(reader, attachments, props);
  if (reported) {
    Report& report = reader.gathered.reports[attachments.reports];
    report = {report.name, node.transform.offset, rotation, lipschitz(node), reader.notes.figures};
  }
  if (reader.gathered.reports.size() > attachments.reports) {
    const auto stage = std::make_shared<const Report::Stage>(Report::Stage{node.deformations, node.transform});
    for (Report& report : std::span(reader.gathered.reports).subspan(attachments.reports))
      report.stages.push_back(stage);
  }
  if (!name.empty() && !reader.notes.path && props.has("rotate")) {
    reader.notes.path = path_source([track = props["rotate"]](Evaluation& e) { return path_along(e, track); });
  }
  if (!name.empty() && reader.notes.path) reader.gathered.paths.emplace_back(name, reader.notes.path);
  if (reader.inherited.needs_solids && !holds_nodes(node_types()[member].form) && node.contains(is_mesh))
    report_at(reader, props.whole().where, [&] { node = solidified(reader, node, reader.notes.closure); });
  return node;
}

}  // namespace

const Family& node_family() {
  static const Family family = family_of(
      {"node",
       "An item of `objects`. Shapes are centred on the origin. `deform` applies first, then `scale`, `rotate` and "
       "`translate`.",
       {{"name", "text", "", "For `--set`, `inspect` and plots."},
        {"material", "material", "",
         "Nodes within inherit it. By default each object has a colour from the palette."},
        {"back", "material", "",
         "For the other face of a belt, a ribbon, a surface or a sheet, and for where a formula is cut."},
        {"deform", "deformation[]", "", "Applied first to last."},
        {"scale", "scale", "", "One factor, or one for each axis."},
        {"rotate", "rotation", "", "About the origin."},
        {"translate", "vector", "", "Where the origin goes."},
        {"labels", "label[]", "",
         "Labels whose points are in this node's undeformed space, and so follow it. Their `values` may use the "
         "node's `frame_length` or `frame_area`."}}},
      node_types());
  return family;
}

Node read_node(ShotReader& reader, const Value& value) {
  reader.count_nodes(1, value.where);
  if (reader.inherited.depth >= max_nesting / 2) {
    reader.problems.stop(value.where,
                         fmt::format("nodes nest over {} deep; look for a part that uses itself", max_nesting / 2));
  }
  const Properties props(reader, value, node_family());
  const auto member = props.member();
  if (!member) return group_of({});
  const Inherited inherited = reader.inherited;
  Notes notes = std::exchange(reader.notes, {});

  ++reader.inherited.depth;
  Node node = build(reader, props, *member);

  reader.inherited = inherited;
  reader.notes = std::move(notes);
  return node;
}

Node group_of(std::vector<Node> members) { return Node(Combination{Operation::group, std::move(members)}); }

void mark_as_run(std::span<Node> nodes) {
  std::optional<Fingerprint> first;
  for (Node& node : nodes) {
    if (auto* shape = std::get_if<MeshShape>(&node.content)) shape->run = first = first.value_or(shape->identity);
  }
}

MeshShape shape_for(ShotReader& reader, const MeshShape& shape, const Paint& paint) {
  std::shared_ptr<const MeshShape> other;
  const bool needs_skin = !shape.mesh->strands.empty() && (paint.clear || reader.inherited.deformed);
  if (const std::optional<double> wanted = needs_skin ? reader.mesh_tolerance() : std::nullopt) {
    const double tolerance = *wanted * (reader.inherited.deformed ? finer_if_deformed : 0.5);
    other = reader.memo.get<MeshShape>(Fingerprint::of(shape, tolerance), [&] {
      MeshShape skin = shape_of(skinned(*shape.mesh, tolerance));
      skin.is_skin = true;
      return skin;
    });
  } else if (shape.mesh->sides != Sides::both && paint.back != paint.front) {
    other = reader.memo.get<MeshShape>(Fingerprint::of(shape), [&] {
      Mesh mesh = *shape.mesh;
      mesh.sides = Sides::both;
      return shape_of(std::move(mesh));
    });
  }
  if (!other) return shape;
  reader.hold(other);
  return *other;
}

Node piece_node(ShotReader& reader, const Piece& piece, const Paint& paint, const Location& where) {
  const MeshShape shape = shape_for(reader, piece.shape, paint);
  reader.count_triangles(shape.mesh->primitives(), where);
  return shape.mesh->primitives() == 0 ? group_of({}) : Node(shape, paint);
}

Node arrow_node(ShotReader& reader, const Vec& from, const Vec& to, double radius, const Paint& paint,
                const Location& where) {
  const auto drawing =
      reader.memo.get<Piece>(Fingerprint::of(from, to, radius), [&] { return piece_of(arrow(from, to, radius)); });
  reader.hold(drawing);
  return piece_node(reader, *drawing, paint, where);
}

Node solid_node(const Solid& solid, const Paint& paint, const Transform& placement) {
  return Node(Primitive{solid, placement}, paint);
}

QuaternionPath path_along(Evaluation& evaluation, const Value& rotation) {
  const SharedTrack read = read_track(evaluation, rotation);
  const RotationTrack& track = *read;
  const size_t samples =
      std::clamp<size_t>(64 * track.keys.size(), 384, std::clamp<size_t>(track.keys.size(), 20'000, 100'000));
  QuaternionPath path{{}, track.keys, track.control_polygon, read_rotation(evaluation, rotation), track.cubics};
  for (size_t i = 0; i <= samples; ++i) {
    path.samples.push_back(
        track.at(mix(track.start, track.end, static_cast<double>(i) / static_cast<double>(samples))));
  }
  return path;
}

void Attachments::move(ShotReader& reader, const Quaternion& rotation,
                       const std::function<Vec(const Vec&)>& map) const {
  for (Label& label : std::span(reader.gathered.labels).subspan(labels)) {
    if (label.place.in_space) label.place.at = map(label.place.at);
    if (label.arrow && label.arrow->in_space) label.arrow->at = map(label.arrow->at);
  }
  for (Report& report : std::span(reader.gathered.reports).subspan(reports)) {
    report.position = map(report.position);
    report.rotation = rotation * report.rotation;
  }
}

}  // namespace beltrace
