// The triangles that a node is drawn with, and what can be measured on them.
#pragma once

#include <fmt/format.h>

#include "mesh/sweep.h"
#include "scene/timeline.h"
#include "support.h"
#include "trace/split.h"

namespace beltrace {

inline Node node_of(const std::string& yaml) {
  return Timeline("objects: [" + yaml + "]", "s.yaml").state_at(1).objects.at(0);
}

inline double volume_of(const Mesh& mesh) {
  double sum = 0;
  for (const Mesh::Triangle& t : mesh.triangles) sum += dot(mesh.position(t[0]), mesh.area_vector(t)) / 6;
  return sum;
}

/// Each edge is used once in each direction. Edges go by their ends' indices, unless `by_position`.
inline bool is_closed(const Mesh& mesh, bool by_position = false) {
  using End = std::array<float, 3>;
  const auto end = [&](uint32_t i) {
    return by_position ? End{mesh.positions[i].x, mesh.positions[i].y, mesh.positions[i].z}
                       : End{static_cast<float>(i)};
  };
  std::map<std::pair<End, End>, int> uses;
  for (const Mesh::Triangle& t : mesh.triangles) {
    for (size_t i = 0; i < 3; ++i) ++uses[{end(t[i]), end(t[(i + 1) % 3])}];
  }
  return !uses.empty() && std::ranges::all_of(uses, [&](const auto& use) {
    return use.second == 1 && uses.contains({use.first.second, use.first.first});
  });
}

/// All of an object's triangles where they end up, but for deformations.
inline Mesh triangles_of(const Node& object) {
  Mesh all;
  for (const PlacedMesh& placed : split(object).meshes) {
    Mesh mesh = *placed.shape.mesh;
    for (Vec3<float>& p : mesh.positions) p = placed.to_world.point(p.as<double>()).as<float>();
    append(all, mesh);
  }
  return all;
}

inline Mesh triangles_of(const std::string& yaml) { return triangles_of(node_of(yaml)); }

inline double area_of(const Mesh& mesh) {
  double sum = 0;
  for (const Mesh::Triangle& t : mesh.triangles) sum += length(mesh.area_vector(t)) / 2;
  return sum;
}

/// The greatest of a measure of its vertices' positions.
template <class Measure>
double greatest_over(const Mesh& mesh, const Measure& measure) {
  double most = -infinity;
  for (uint32_t i = 0; i < mesh.positions.size(); ++i) most = max(most, measure(mesh.position(i)));
  return most;
}

/// What `inspect` says of a node under this name.
inline double figure_of(const std::string& yaml, const std::string& name) {
  return Timeline("objects: [" + yaml + "]", "s.yaml").state_at(1).reports.at(0).figures.at(name).at(0);
}

}  // namespace beltrace
