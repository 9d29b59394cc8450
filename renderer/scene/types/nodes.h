#pragma once

#include "mesh/mesh.h"
#include "motion/ring.h"
#include "motion/rotation_spline.h"
#include "scene/shot_reader.h"

namespace beltrace {

/// Builds what is special to a type of node, from its own keys: those that all nodes have are applied afterwards.
/// It may throw InputError.
using BuildNode = Node(ShotReader&, const Properties&);
using NodeTypes = std::vector<Type<BuildNode>>;

// The table of node types is these, each from the file of its name.
NodeTypes solid_types();
Type<BuildNode> formula_type();  ///< One of the solids.
NodeTypes belt_types();
NodeTypes combination_types();
NodeTypes mesh_types();
NodeTypes curve_types();
NodeTypes surface_types();
NodeTypes demonstrator_types();
NodeTypes plot_types();

const Family& node_family();
const Family& pin_family();
/// A `tube`'s frames alone, at the ends of so many segments. Throws InputError.
std::vector<Station> read_stations(Evaluation& evaluation, const Value& node, int segments);
const Family& ring_family();

Node read_node(ShotReader& reader, const Value& value);

/// A deformation stretches a mesh's errors too.
inline constexpr double finer_if_deformed = 0.25;

/// For builders.
Node group_of(std::vector<Node> members);
/// For nodes whose meshes always change together: see MeshShape.
void mark_as_run(std::span<Node> nodes);
/// Strands get a skin if they are clear or deformed, and a one-sided mesh that is given a back shows it.
MeshShape shape_for(ShotReader& reader, const MeshShape& shape, const Paint& paint);
/// For a mesh that the program has made, whose triangles count towards the limit. Strands get a skin if they need
/// one.
Node piece_node(ShotReader& reader, const Piece& piece, const Paint& paint, const Location& where);
Node arrow_node(ShotReader& reader, const Vec& from, const Vec& to, double radius, const Paint& paint,
                const Location& where);
Node solid_node(const Solid& solid, const Paint& paint, const Transform& placement = {});
/// What `read` makes of just these keys of a node, so that it outlasts a change to the others.
template <class T, class Read>
Recalled<T> remember_keys(ShotReader& reader, const Properties& props, std::initializer_list<std::string_view> keys,
                          const Read& read, const auto&... how) {
  const Value some = props.whole().filtered(
      [&](const std::string& key) { return key == "type" || std::ranges::count(keys, key) > 0; });
  return reader.remember<T>(
      some, [&] { return read(Properties(reader, some, node_family())); }, how...);
}
QuaternionPath path_along(Evaluation& evaluation, const Value& rotation);

/// Moves the labels and reports that were added since there were this many, as their node is moved.
struct Attachments {
  explicit Attachments(const ShotReader& reader)
      : labels(reader.gathered.labels.size()), reports(reader.gathered.reports.size()) {}
  void move(ShotReader& reader, const Quaternion& rotation, const std::function<Vec(const Vec&)>& map) const;

  size_t labels, reports;
};

}  // namespace beltrace
