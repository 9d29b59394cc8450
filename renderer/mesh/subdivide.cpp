#include "mesh/subdivide.h"

#include <fmt/format.h>

#include <unordered_map>

#include "beltrace/error.h"

namespace beltrace {

uint32_t add_vertex(Mesh& mesh, const Mesh& source, uint32_t a, uint32_t b, float share) {
  for (const auto list : {&Mesh::positions, &Mesh::rest, &Mesh::normals}) {
    if (!(source.*list).empty())
      (mesh.*list).push_back((source.*list)[a] * (1 - share) + (source.*list)[b] * share);
  }
  const VertexAttributes attributes = between(source.attributes(a), source.attributes(b), share);
  if (!source.uvs.empty()) mesh.uvs.push_back(attributes.uv);
  if (!source.second_uvs.empty()) mesh.second_uvs.push_back(attributes.second_uv);
  if (!source.tints.empty()) mesh.tints.push_back(attributes.tint);
  if (!source.back_tints.empty())
    mesh.back_tints.push_back(between(source.back_tints[a], source.back_tints[b], share));
  return static_cast<uint32_t>(mesh.positions.size() - 1);
}

Mesh subdivided(const Mesh& mesh, const std::function<bool(const Vec&, const Vec&)>& splits) {
  // On an edge that only just passes, the lines to the apex may each just fail, for ever, as the triangle flattens.
  constexpr int deepest = 200;
  constexpr uint32_t whole = UINT32_MAX;
  Mesh result = mesh;
  result.triangles.clear();
  std::unordered_map<uint64_t, uint32_t> middles;
  const auto middle = [&](uint32_t a, uint32_t b) {
    const auto [entry, added] = middles.emplace(edge_key(a, b), whole);
    if (added && splits(result.position(a), result.position(b)))
      entry->second = add_vertex(result, result, a, b, 0.5F);
    return entry->second;
  };
  std::vector<std::pair<Mesh::Triangle, int>> pending;
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    for (pending.emplace_back(triangle, 0); !pending.empty();) {
      const Mesh::Triangle t = pending.back().first;
      const int depth = pending.back().second;
      pending.pop_back();
      const int edge = longest_edge({result.position(t[0]), result.position(t[1]), result.position(t[2])},
                                    [&](int i) { return middle(t[i], t[(i + 1) % 3]) != whole; });
      if (edge < 0) {
        result.triangles.push_back(t);
      } else {
        const uint32_t m = middle(t[edge], t[(edge + 1) % 3]);
        if (depth >= deepest) middles.emplace(edge_key(m, t[(edge + 2) % 3]), whole);
        pending.push_back({{t[edge], m, t[(edge + 2) % 3]}, depth + 1});
        pending.push_back({{m, t[(edge + 1) % 3], t[(edge + 2) % 3]}, depth + 1});
      }
      if (result.triangles.size() + pending.size() > 2 * max_triangles)
        throw InputError(fmt::format("this mesh needs over {} triangles; raise the mesh tolerance", max_triangles));
    }
  }
  return result;
}

}  // namespace beltrace
