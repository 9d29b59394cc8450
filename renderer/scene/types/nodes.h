#pragma once

#include "mesh/mesh.h"
#include "motion/rotation_spline.h"
#include "motion/station.h"
#include "scene/shot_reader.h"

namespace beltrace {

/// Builds what is special to a type of node, before the keys that all nodes have. It may throw InputError.
using BuildNode = Node(ShotReader&, const Properties&);
using NodeTypes = std::vector<Type<BuildNode>>;

// The table of node types is these, each from the file of its name.
NodeTypes solid_types();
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

/// For builders.
Node group_of(std::vector<Node> members);
Node mesh_node(ShotReader& reader, Mesh mesh, const Paint& paint);
/// The same, for a mesh that has been made already.
Node piece_node(ShotReader& reader, const Piece& piece, const Paint& paint);
Node solid_node(const Solid& solid, const Paint& paint, const Transform& placement = {});
Paint color_paint(ShotReader& reader, const Color& color);
QuaternionPath path_along(const RotationTrack& track, double time);

/// Moves the labels and reports that were added since there were this many, as their node is moved.
struct Attachments {
  explicit Attachments(const ShotReader& reader) : labels(reader.labels.size()), reports(reader.reports.size()) {}
  void move(ShotReader& reader, const std::function<Vec(const Vec&)>& map, const Quaternion& rotation) const;

  size_t labels, reports;
};

}  // namespace beltrace
