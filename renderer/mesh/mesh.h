#pragma once

#include <array>
#include <vector>

#include "math/bounds.h"
#include "mesh/vertex_attributes.h"
#include "system/fingerprint.h"

namespace beltrace {

inline constexpr size_t max_triangles = 20'000'000;

/// Triangles, anticlockwise seen from outside.
struct Mesh {
  using Triangle = std::array<uint32_t, 3>;

  std::vector<Vec3<float>> positions;
  std::vector<Triangle> triangles;
  std::vector<Vec3<float>> normals;     ///< One a vertex, or none for flat shading.
  std::vector<Vec2<float>> uvs;         ///< One a vertex, or none.
  std::vector<Vec2<float>> second_uvs;  ///< Likewise.
  std::vector<Tint> tints;              ///< Likewise.
  std::vector<Tint> back_tints;         ///< One a vertex, or none if both sides have `tints`.
  std::vector<Vec3<float>> rest;  ///< Positions before deformation, for textures; or none if they are the same.
  Vec origin;  ///< What was taken from a far file's positions to fit them in floats. Textures add it back.
  Identity identity{};

  Vec position(uint32_t vertex) const { return positions[vertex].as<double>(); }
  VertexAttributes attributes(uint32_t vertex, bool behind = false) const {
    return {uvs.empty() ? Vec2<float>() : uvs[vertex], second_uvs.empty() ? Vec2<float>() : second_uvs[vertex],
            tints.empty() ? Tint() : (behind && !back_tints.empty() ? back_tints : tints)[vertex]};
  }
  /// Twice the area, along the outward normal.
  Vec area_vector(const Triangle& t) const {
    return cross(position(t[1]) - position(t[0]), position(t[2]) - position(t[0]));
  }
  Bounds bounds() const {
    Bounds result;
    for (const auto& p : positions) result.include(p.as<double>());
    return result;
  }
};

}  // namespace beltrace
