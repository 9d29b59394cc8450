#include "batch/export.h"

#include <fmt/format.h>

#include "mesh/formats/write.h"
#include "mesh/polygonize.h"
#include "mesh/sweep.h"

namespace beltrace {
namespace {

void add_placed(Mesh& to, Mesh mesh, const Transform& to_world) {
  for (auto& p : mesh.positions) p = to_world.point(p.as<double>()).as<float>();
  for (size_t i = 0; to_world.determinant() < 0 && i < mesh.triangles.size(); ++i)
    std::swap(mesh.triangles[i][1], mesh.triangles[i][2]);
  append(to, {std::move(mesh.positions), std::move(mesh.triangles), {}, {}, {}});
}

/// Joins vertices that were doubled for their normals or materials.
Mesh welded(const Mesh& mesh) {
  Mesh result;
  std::map<std::array<float, 3>, uint32_t> known;
  for (Mesh::Triangle triangle : mesh.triangles) {
    for (uint32_t& corner : triangle) {
      const auto [x, y, z] = mesh.positions[corner];
      const auto [entry, added] = known.try_emplace({x, y, z}, result.positions.size());
      if (added) result.positions.push_back({x, y, z});
      corner = entry->second;
    }
    const auto [a, b, c] = triangle;
    if (a != b && b != c && c != a) result.triangles.push_back(triangle);
  }
  return result;
}

Mesh mesh_of(const Node& object, const std::string& name, double tolerance, const Observer& observer) {
  const Pieces pieces = split(object);
  Mesh given;
  for (const PlacedMesh& placed : pieces.meshes) {
    const Mesh& mesh = *placed.shape.mesh;
    add_placed(given, placed.chain.empty() ? mesh : deform(mesh, placed.chain, placed.tolerance(tolerance)),
               placed.to_world);
  }
  Mesh all = welded(given);
  for (const Node& body : pieces.bodies) {
    observer.poll();
    if (body.local_bounds().finite()) {
      add_placed(all, polygonize(body, tolerance * body.local_bounds().tightest_ball().radius), body.transform);
    } else {
      observer.warn(
          fmt::format("warning: object {} is unbounded, so it is left out; intersect it with a box", quote(name)));
    }
  }
  return all;
}

}  // namespace

void export_meshes(Job& job, std::span<const int> frames, const NamePattern& pattern, double tolerance,
                   const Observer& observer) {
  require_mesh_name(pattern.text());
  job.check(frames, observer);
  pattern.require_room_for(frames.size());
  remove_abandoned(folder_of(pattern.text()));
  for (size_t i = 0; i < frames.size(); ++i) {
    const ShotState state = job.timeline.state_at(frames[i]);
    std::vector<std::pair<std::string, Mesh>> meshes;
    for (size_t k = 0; k < state.objects.size(); ++k) {
      Mesh mesh = mesh_of(state.objects[k], state.names[k], tolerance, observer);
      if (!mesh.triangles.empty()) meshes.emplace_back(state.names[k], std::move(mesh));
    }
    if (meshes.empty())
      throw InputError(fmt::format("frame {} has no bounded solid to export; add one", frames[i]));
    write_meshes(pattern.for_frame(frames[i]), meshes);
    if (observer.progress) observer.progress(static_cast<double>(i + 1) / static_cast<double>(frames.size()));
  }
}

}  // namespace beltrace
