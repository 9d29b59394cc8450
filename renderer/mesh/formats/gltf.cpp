// glTF's scene, with each node's meshes put in their places.
#include <algorithm>
#include <numeric>

#include "mesh/formats/gltf_file.h"

namespace beltrace {
namespace {

using Table = GltfFile::Table;

Transform transform_of(const tinygltf::Node& node) {
  const auto triple = [](const std::vector<double>& v, const Vec& otherwise) {
    return v.size() == 3 ? Vec{v[0], v[1], v[2]} : otherwise;
  };
  if (const auto& m = node.matrix; m.size() == 16)
    return {{{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}}, {m[12], m[13], m[14]}};
  const auto& q = node.rotation;
  const Quaternion turn = q.size() == 4 ? Quaternion{q[3], {q[0], q[1], q[2]}} : Quaternion();
  return Transform::translation(triple(node.translation, {})) *
         Transform::rotation(length(turn) > 0 ? normalize(turn) : Quaternion()) *
         Transform::scaling(triple(node.scale, splat(1.0)));
}

/// Which of a primitive's indices make its i-th triangle.
std::array<size_t, 3> triangle_of(int mode, size_t i) {
  if (mode == TINYGLTF_MODE_TRIANGLE_STRIP) return {i, i + 1 + i % 2, i + 2 - i % 2};
  if (mode == TINYGLTF_MODE_TRIANGLE_FAN) return {i + 1, i + 2, 0};
  return {3 * i, 3 * i + 1, 3 * i + 2};
}

class GltfReader {
 public:
  GltfReader(std::string_view bytes, Reading& reading) : file_(bytes, reading), reading_(reading) {}

  Soup read() {
    struct Visit {
      int node;
      Transform parent;
      size_t depth;
    };
    const tinygltf::Model& model = file_.model;
    std::vector<Visit> pending;
    for (const int root : roots()) pending.push_back({root, {}, 0});
    for (size_t i = 0; i < pending.size(); ++i) {
      const auto [index, parent, depth] = pending[i];
      const tinygltf::Node& node = item(model.nodes, index, "nodes");
      // A node should have one parent. Some programs share them, but not without end.
      if (depth > model.nodes.size() || pending.size() > 100 * model.nodes.size())
        throw InputError(fmt::format("nodes[{}] is within itself, or within too many others", index));
      const Transform placement = parent * transform_of(node);
      for (const int child : node.children) pending.push_back({child, placement, depth + 1});
      if (node.mesh < 0) continue;
      const tinygltf::Mesh& mesh = item(model.meshes, node.mesh, "meshes");
      for (const tinygltf::Primitive& primitive : mesh.primitives)
        add(primitive, placement, node.weights.empty() ? mesh.weights : node.weights, node.mesh);
    }
    return std::move(soup_);
  }

 private:
  /// Those of the scene to show, or, with no scenes, all that have no parent.
  std::vector<int> roots() const {
    const tinygltf::Model& model = file_.model;
    if (!model.scenes.empty()) return item(model.scenes, std::max(model.defaultScene, 0), "scenes").nodes;
    std::set<int> children;
    for (const tinygltf::Node& node : model.nodes) children.insert(node.children.begin(), node.children.end());
    std::vector<int> all(model.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    std::erase_if(all, [&](int node) { return children.contains(node); });
    return all;
  }

  /// With its morph targets mixed in. It is empty if the primitive has none, and else has at least `rows`.
  Table attribute(const tinygltf::Primitive& primitive, const std::string& name, size_t width, size_t rows,
                  std::span<const double> weights = {}) {
    const auto found = primitive.attributes.find(name);
    if (found == primitive.attributes.end()) return {};
    Table table = file_.table(found->second, width);
    if (table.rows() < rows) throw InputError(fmt::format("accessors[{}] has too few elements", found->second));
    for (size_t k = 0; k < std::min(weights.size(), primitive.targets.size()); ++k) {
      const auto target = primitive.targets[k].find(name);
      if (weights[k] == 0 || target == primitive.targets[k].end()) continue;
      const Table change = file_.table(target->second, width);
      if (change.values.size() != table.values.size())
        throw InputError(fmt::format("accessors[{}] does not match what it morphs", target->second));
      for (size_t i = 0; i < table.values.size(); ++i) table.values[i] += weights[k] * change.values[i];
    }
    return table;
  }

  /// Its index in the soup, and the rest of it. With no material, a primitive is plain white, and has one side.
  const std::pair<uint32_t, GltfLook>& look_of(int material) {
    if (const auto found = looks_.find(material); found != looks_.end()) return found->second;
    const GltfLook look = material < 0
                              ? GltfLook{{.one_sided = true}}
                              : read_gltf_look(file_, item(file_.model.materials, material, "materials"), reading_);
    soup_.looks.push_back(look.look);
    return looks_[material] = {soup_.looks.size() - 1, look};
  }

  /// Returns a corner for each.
  std::vector<Soup::Corner> add_vertices(const tinygltf::Primitive& primitive, const Transform& placement,
                                         std::span<const double> weights, const GltfLook& look) {
    const Table positions = attribute(primitive, "POSITION", 3, 0, weights);
    const size_t rows = positions.rows();
    if (soup_.positions.size() + rows > 3 * max_triangles) throw InputError("it has too many vertices");
    const Table normals = attribute(primitive, "NORMAL", 3, rows, weights);
    const Table uvs = attribute(primitive, "TEXCOORD_0", 2, rows);
    const Table second_uvs =
        look.second_set != 0 ? attribute(primitive, fmt::format("TEXCOORD_{}", look.second_set), 2, rows) : Table();
    const Table colors = attribute(primitive, "COLOR_0", 3, rows);
    const auto uv = [](const Table& table, size_t i) {
      return table.rows() > 0
                 ? Vec2<float>{static_cast<float>(table.at(i, 0)), static_cast<float>(1 - table.at(i, 1))}
                 : Vec2<float>();
    };
    const auto level = [&](size_t i, size_t c) {
      return colors.at(i, c) > 0 ? static_cast<float>(min(colors.at(i, c), 1.0)) : 0;
    };

    const auto& [a, b, c] = placement.rows;
    const Transform cofactors{{cross(b, c), cross(c, a), cross(a, b)}};
    std::vector<Soup::Corner> corners;
    for (size_t i = 0; i < rows; ++i) {
      Soup::Corner& corner =
          corners.emplace_back(Soup::Corner{push(soup_.positions, placement.point(positions.triple(i)))});
      if (normals.rows() > 0) {
        corner.normal =
            push(soup_.normals,
                 (normalize(cofactors.vector(normals.triple(i))) * sign(placement.determinant())).as<float>());
      }
      if (uvs.rows() + second_uvs.rows() > 0) corner.uv = push(soup_.uvs, uv(uvs, i));
      if (second_uvs.rows() > 0) {
        soup_.second_uvs.resize(corner.uv);
        soup_.second_uvs.push_back(uv(second_uvs, i));
      }
      if (colors.rows() == 0) continue;
      corner.tint = push(soup_.tints, Tint{{level(i, 0), level(i, 1), level(i, 2)},
                                           colors.width > 3 && look.uses_alpha ? level(i, 3) : 1});
    }
    return corners;
  }

  void add(const tinygltf::Primitive& primitive, const Transform& placement, std::span<const double> weights,
           int mesh) {
    const int mode = primitive.mode;
    const auto& [look_index, look] = look_of(primitive.material);
    const std::vector<Soup::Corner> vertices = add_vertices(primitive, placement, weights, look);
    if (mode >= TINYGLTF_MODE_POINTS && mode < TINYGLTF_MODE_TRIANGLES) return reading_.warn_of_lines();
    if (vertices.empty()) return;
    const bool indexed = primitive.indices >= 0;
    const Table indices = indexed ? file_.table(primitive.indices, 1) : Table();
    const size_t count = indexed ? indices.rows() : vertices.size();
    if (mode == TINYGLTF_MODE_TRIANGLES && count % 3 != 0)
      reading_.warn(fmt::format("meshes[{}] ends with part of a triangle, which is left out", mesh));
    for (size_t i = 0;; ++i) {
      std::array<size_t, 3> picked = triangle_of(mode, i);
      if (std::ranges::max(picked) >= count) return;
      if (placement.determinant() < 0) std::swap(picked[1], picked[2]);
      for (const size_t k : picked) {
        const double index = indexed ? indices.at(k, 0) : static_cast<double>(k);
        if (!(index >= 0 && index < static_cast<double>(vertices.size())))
          throw InputError(fmt::format("meshes[{}] names vertex {}, of {}", mesh, index, vertices.size()));
        soup_.corners.push_back(vertices[static_cast<size_t>(index)]);
      }
      soup_.faces.push_back({3, look_index});
      if (soup_.faces.size() > max_triangles)
        throw InputError(fmt::format("it has over {} triangles", max_triangles));
    }
  }

  GltfFile file_;
  Reading& reading_;
  Soup soup_;
  std::map<int, std::pair<uint32_t, GltfLook>> looks_;  ///< By material.
};

}  // namespace

Soup read_gltf(std::string_view bytes, Reading& reading) { return GltfReader(bytes, reading).read(); }

}  // namespace beltrace
